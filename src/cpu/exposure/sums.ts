export interface Sums {
  readonly light: Float64Array;
  readonly weight: Float64Array;
  /** Of the rounds' brightness, squared and weighed, and how many they are. */
  readonly squares: Float64Array;
  readonly rounds: Float64Array;
  /** Whether the selective rounds draw each pixel. */
  chosen: boolean[];
}
