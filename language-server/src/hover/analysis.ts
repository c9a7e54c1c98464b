export * from "../../../eslint-plugin/src/analysis/layout";
