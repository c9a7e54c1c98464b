export * from "../../program/types/storage";
