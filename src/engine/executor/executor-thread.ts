import { serveTasks } from "../index.js";

serveTasks();
