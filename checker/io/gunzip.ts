import { InputError } from '../errors.ts';
import { loadZlib } from './zlib.ts';

const PIECE_BYTES = 1 << 16;
const NOTHING = Buffer.alloc(0);

/** The inside of a zlib stream. Node has no public way to inflate piece by piece without the event loop. */
interface Engine {
  readonly _handle: {
    writeSync(flush: number, input: Buffer, from: number, length: number, output: Buffer, to: 0, room: number): void;
  };
  /** After a write: the room left in the output, and the input that was not used. */
  readonly _writeState: Uint32Array;
}

/** Inflates one or more gzip members, holding only one piece at a time. */
export function* gunzip(pieces: Iterable<Buffer>, file: string): Generator<Buffer> {
  const { createGunzip, constants } = loadZlib();
  const stream = createGunzip().on('error', () => {});
  const { _handle: handle, _writeState: state } = stream as unknown as Engine;
  const damaged = (reason: string): InputError => new InputError(`${file}: the gzipped input is damaged: ${reason}`);

  function* inflate(input: Buffer, flush: number): Generator<Buffer> {
    let [room, unused] = [0, input.length];
    while (room === 0) {
      const output = Buffer.allocUnsafe(PIECE_BYTES);
      handle.writeSync(flush, input, input.length - unused, unused, output, 0, PIECE_BYTES);
      if (stream.errored) throw damaged(stream.errored.message);
      [room, unused] = state;
      yield output.subarray(0, PIECE_BYTES - room);
    }
    // Zeros are the padding that tapes and some archivers add.
    if (input.subarray(input.length - unused).some((byte) => byte !== 0)) throw damaged('more follows its end');
  }

  try {
    for (const piece of pieces) yield* inflate(piece, constants.Z_NO_FLUSH);
    yield* inflate(NOTHING, constants.Z_FINISH);
  } finally {
    stream.destroy();
  }
}
