import { afterAll } from "vitest";
import { stopServers } from "./servers/process.js";

afterAll(stopServers);
