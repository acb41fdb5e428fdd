// The members of a ZIP archive, which .xlsx and .npz files are.
import { createRequire } from 'node:module';
import { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { printable } from '../wording.js';
import type { Allowance } from './expansion.js';

/** What is used of adm-zip. It holds a member to its declared size, and checks its CRC. */
interface Member {
  readonly entryName: string;
  readonly header: { readonly size: number; readonly compressedSize: number };
  getData(): Uint8Array;
}
type Library = new (archive: Buffer) => { getEntries(): Member[]; getEntryCount(): number };

/** The library takes some kilobytes of V8's heap for each member. */
const MAX_MEMBERS = 2 ** 15;

export const isZip = (bytes: Uint8Array): boolean =>
  ['PK\x03\x04', 'PK\x05\x06'].includes(String.fromCharCode(...bytes.subarray(0, 4)));

export class Zip {
  readonly allowance: Allowance;
  private readonly members: Map<string, Member>;

  constructor(bytes: Uint8Array, allowance: Allowance) {
    // The library would take the archive for an empty one.
    if (!(Buffer.alloc(0) instanceof Uint8Array)) {
      const where = "where a Buffer is no Uint8Array, as in Jest's jsdom environment; use its node environment";
      throw new LapackError('ERR_UNSUPPORTED', `.xlsx and .npz files cannot be read ${where}`);
    }
    const AdmZip = createRequire(import.meta.url)('adm-zip') as Library;
    const archive = unpacking(() => new AdmZip(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)));
    if (archive.getEntryCount() > MAX_MEMBERS) {
      throw new LapackError('ERR_TOO_LARGE', `the archive lists more than ${MAX_MEMBERS} members`);
    }
    this.members = unpacking(() => new Map(archive.getEntries().map((member) => [member.entryName, member])));
    this.allowance = allowance;
  }

  get names(): string[] {
    return [...this.members.keys()];
  }

  has(name: string): boolean {
    return this.members.has(name);
  }

  /** The size of a member once it is unpacked. */
  sizeOf(name: string): number {
    return this.members.get(name)?.header.size ?? 0;
  }

  read(name: string): Uint8Array {
    const member = this.members.get(name);
    if (!member) throw parseError(`the archive lacks its member ${printable(name, 80)}`);
    this.allowance.spend(Math.max(member.header.size, member.header.compressedSize));
    return unpacking(() => member.getData());
  }
}

function unpacking<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    const reason = printable(String((error as Error).message).replace('ADM-ZIP: ', ''), 80);
    throw parseError(`this ZIP archive, such as .xlsx or .npz, is damaged, truncated or encrypted (${reason})`);
  }
}
