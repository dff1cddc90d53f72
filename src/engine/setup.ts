import "./rdd/api/operations.js";
import { registerEngineValues } from "./closure/registry.js";
import * as shippable from "./shippable.js";

registerEngineValues(shippable);
import "./rdd/api/left-out.js";
