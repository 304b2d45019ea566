import { sameItems } from '../../prepare/memo.ts';

const TARGET_MS = 100;
const FIRST_TILES = { hardware: 4096, software: 128 };
/** Fewer would leave most of the device idle. */
const FEWEST_TILES = { hardware: 256, software: 8 };
const FASTEST_GROWTH = 4;

/** Learns how many tiles the device traces in about 100 ms. It decides when to wait, and never changes a pixel. */
export class Pace {
  private readonly adapter: keyof typeof FIRST_TILES;
  private allowed: number;
  private submitted = 0;
  private since = 0;
  private work: unknown[] = [];

  constructor(software: boolean) {
    this.adapter = software ? 'software' : 'hardware';
    this.allowed = FIRST_TILES[this.adapter];
  }

  /** Tiles that may still be submitted before the next wait. */
  get room(): number {
    return this.allowed - this.submitted;
  }

  /** Starts afresh if what decides the cost has changed. */
  expect(...work: unknown[]): void {
    if (!sameItems(work, this.work)) this.allowed = FIRST_TILES[this.adapter];
    this.work = work;
  }

  start(): void {
    this.submitted = 0;
    this.since = performance.now();
  }

  add(tiles: number): void {
    this.submitted += tiles;
  }

  /** Everything since `start` is done. */
  finish(): void {
    const elapsed = performance.now() - this.since;
    if (this.room <= 0 || (this.submitted > 0 && elapsed > TARGET_MS)) {
      const fitting = Math.round(this.submitted * Math.min(TARGET_MS / elapsed, FASTEST_GROWTH));
      this.allowed = Math.max(fitting, FEWEST_TILES[this.adapter]);
    }
    this.start();
  }
}
