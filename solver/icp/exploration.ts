import type { Lemma } from '../proof/lemma.ts';
import { Sealer } from '../proof/sealer.ts';
import { graft, holesOf, type Hole, type Trace } from '../proof/trace.ts';
import type { Conjunction } from './compile.ts';
import type { Cut } from './tape.ts';

/** A box that is, or was, the subject of one job. */
export interface Region {
  readonly box: readonly Cut[];
  readonly parent: Region | undefined;
  trace?: Trace;
  readonly children: Map<Hole, Region>;
  unfinished: number;
}

/** One box in this many is the oldest that waits, so that an endless corner cannot starve the rest. */
const OLDEST_EVERY = 3;

/** The state of branch and prune on one conjunction, between jobs: the tree so far and the boxes that wait. */
export class Exploration {
  /** The refutation of the whole conjunction, once it is complete. */
  lemma: Lemma | undefined;
  /** Boxes too small to split. With one of them the conjunction cannot be refuted. */
  stuck = 0;
  /** How many regions were handed out. */
  taken = 0;
  private readonly sealer: Sealer;
  private readonly waiting: Region[] = [{ box: [], parent: undefined, children: new Map(), unfinished: 0 }];

  constructor(readonly conjunction: Conjunction) {
    this.sealer = new Sealer(conjunction);
  }

  get hasWaiting(): boolean {
    return this.waiting.length > 0;
  }

  /** Precondition: `hasWaiting`. */
  take(): Region {
    return (++this.taken % OLDEST_EVERY === 0 || this.stuck > 0 ? this.waiting.shift() : this.waiting.pop())!;
  }

  record(region: Region, trace: Trace): void {
    region.trace = trace;
    for (const hole of holesOf(trace).reverse()) {
      const child: Region = { box: hole.box, parent: region, children: new Map(), unfinished: 0 };
      region.children.set(hole, child);
      region.unfinished++;
      if (hole.stuck) this.stuck++;
      else this.waiting.push(child);
    }
    for (let closed: Region | undefined = region; closed?.unfinished === 0; closed = closed.parent) this.close(closed);
  }

  private close(region: Region): void {
    const whole = graft(region.trace!, (hole) => region.children.get(hole)!.trace!);
    region.trace = this.sealer.shrink(whole, region.box);
    region.children.clear();
    if (region.parent) region.parent.unfinished--;
    else this.lemma = this.sealer.conclude(region.trace);
  }
}
