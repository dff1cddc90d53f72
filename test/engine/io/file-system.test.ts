import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { testFileSystem } from "../../file-system-suite.js";
import { folderWith } from "../../run-shell.js";
import { sharedContext } from "../harness.js";

const sc = sharedContext();

testFileSystem(() => ({
  sc,
  newFolder() {
    const path = folderWith();
    return { path, uri: `file:${path}` };
  },
  async put(path, content) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
  },
  get: (path) => readFile(path),
  namesIn: async (folder) => (await readdir(folder)).sort(),
  manyFiles: 30,
}));
