import { fileURLToPath } from "node:url";
import { requireCached } from "../code-cache.js";

requireCached<typeof import("../index.js")>(fileURLToPath(new URL("engine.js", import.meta.url))).serveTasks();
