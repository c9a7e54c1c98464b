export { literalsAllowedFor } from "../../program/types/annotations";
