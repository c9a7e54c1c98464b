import { createRule } from "./create-rule";

export default createRule<never>({ meta: { type: "problem", schema: [], messages: {} }, create: () => undefined });
