// Usage: node node.mjs PROGRAM.wasm
//
// Runs a Rust program built for wasm32-unknown-unknown, and gives it a console and a clock.

import { readFileSync } from "node:fs";

const host = {
    /** @type {(start: number, len: number) => void} */
    print: (start, len) => console.log(Buffer.from(instance.exports.memory.buffer, start, len).toString()),
    /** @type {() => number} */
    milliseconds: () => performance.now(),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
process.exitCode = instance.exports.main(0, 0);
