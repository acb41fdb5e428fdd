import { readFileSync, writeFileSync } from 'node:fs';

const PT_DYNAMIC = 2;
const DT_SONAME = 14n;
const ENTRY_BYTES = 16;

/**
 * Takes a 64-bit, little-endian library's name out of it. The loader gives a loaded library to whatever asks for its
 * name, so another addon that brings a different libopenblas.so.0 would otherwise get ours.
 * @param {string} path
 */
export function removeSoname(path) {
  const file = readFileSync(path);
  const [headers, headerBytes, count] = [
    Number(file.readBigUInt64LE(32)),
    file.readUInt16LE(54),
    file.readUInt16LE(56),
  ];
  for (let header = headers; header < headers + count * headerBytes; header += headerBytes) {
    if (file.readUInt32LE(header) !== PT_DYNAMIC) continue;
    const start = Number(file.readBigUInt64LE(header + 8));
    const end = start + Number(file.readBigUInt64LE(header + 32));
    for (let entry = start; entry < end; entry += ENTRY_BYTES) {
      // The entries after it move up, and the last, which ends the list, then stands twice.
      if (file.readBigUInt64LE(entry) === DT_SONAME) file.copyWithin(entry, entry + ENTRY_BYTES, end);
    }
  }
  writeFileSync(path, file);
}
