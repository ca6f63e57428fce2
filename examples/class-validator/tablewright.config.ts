import { defineConfig } from "tablewright";

export default defineConfig({ source: "../shop.db", out: "generated", templates: "templates" });
