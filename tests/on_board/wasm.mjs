// Runs a script from the current folder on MicroPython: node wasm.mjs wasm|ulab SCRIPT
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { loadMicroPython } from "@micropython/micropython-webassembly-pyscript/micropython.mjs";

const [build, script] = process.argv.slice(2);
const file = build === "ulab" ? "micropython-ulab.wasm" : "micropython.wasm";
const folder = "./node_modules/@micropython/micropython-webassembly-pyscript/";
const python = await loadMicroPython({
  url: fileURLToPath(new URL(folder + file, import.meta.url)),
  heapsize: 64 << 20,
});

function copy(from, to) {
  python.FS.mkdir(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [`${from}/${entry.name}`, `${to}/${entry.name}`];
    if (entry.isDirectory()) copy(source, target);
    else python.FS.writeFile(target, fs.readFileSync(source));
  }
}

copy(".", "/drive");
python.FS.chdir("/drive");
try {
  // This build collects garbage only between two calls from here.
  for (const part of fs.readFileSync(script, "utf8").split(/(?<=^gc\.collect\(\)\n)/m)) {
    python.runPython(part);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
