declare module 'gifenc' {
  interface FrameOptions {
    palette: readonly (readonly number[])[];
    first: boolean;
    /** In milliseconds. */
    delay: number;
    transparent: boolean;
    transparentIndex: number;
    dispose: number;
  }

  type CreateEncoder = (options: { auto: boolean }) => {
    writeHeader(): void;
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    /** A copy of what was written since `reset`. */
    bytes(): Uint8Array<ArrayBuffer>;
    reset(): void;
  };

  /** Bundlers find the named export, and Node finds only the default. */
  export const GIFEncoder: CreateEncoder | undefined;
  const library: { GIFEncoder: CreateEncoder };
  export default library;
}
