import { afterAll } from "vitest";
import { stopPooled } from "../back-end.js";
import { stopServers } from "./servers/process.js";

afterAll(stopServers);
afterAll(stopPooled);
