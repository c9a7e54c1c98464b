export { storageOf } from "../../graph/kinds/storage";
