export { isBigInt, storageAt, storageOfValue } from "../graph/kinds/storage";
