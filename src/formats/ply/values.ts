import { InputError, type Place } from '../../errors.ts';
import type { Scanner } from '../scanner.ts';
import { TYPE_BYTES, type Type } from './header.ts';

/** The numbers after the header, in either encoding. */
export interface Values {
  readonly place: Place;
  readonly bytesLeft: number;
  /** The least room that a number takes. */
  bytesOf(type: Type): number;
  /** Tells whether there is another row. */
  startRow(): boolean;
  read(type: Type): number;
  endRow(): void;
}

export class TextValues implements Values {
  constructor(private readonly scanner: Scanner) {}

  get place(): Place {
    return this.scanner.place;
  }

  /** The last number needs no blank after it. */
  get bytesLeft(): number {
    return this.scanner.bytes.length - this.scanner.at + 1;
  }

  bytesOf(): number {
    return 2;
  }

  startRow(): boolean {
    return this.scanner.seekWord();
  }

  read(): number {
    return this.scanner.number();
  }

  endRow(): void {
    this.scanner.nextLine();
  }
}

export class BinaryValues implements Values {
  private readonly view: DataView;
  private readonly size: number;
  private rowAt: number;

  constructor(
    bytes: Uint8Array,
    private at: number,
    private readonly isLittle: boolean,
    private readonly file: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.size = bytes.length;
    this.rowAt = at;
  }

  get place(): Place {
    return { file: this.file, at: `byte ${this.rowAt}` };
  }

  get bytesLeft(): number {
    return this.size - this.at;
  }

  bytesOf(type: Type): number {
    return TYPE_BYTES[type];
  }

  startRow(): boolean {
    return this.at < this.size;
  }

  read(type: Type): number {
    const { view, isLittle } = this;
    switch (type) {
      case 'float32':
        return view.getFloat32(this.take(4), isLittle);
      case 'int32':
        return view.getInt32(this.take(4), isLittle);
      case 'uint8':
        return view.getUint8(this.take(1));
      case 'uint32':
        return view.getUint32(this.take(4), isLittle);
      case 'float64':
        return view.getFloat64(this.take(8), isLittle);
      case 'int8':
        return view.getInt8(this.take(1));
      case 'int16':
        return view.getInt16(this.take(2), isLittle);
      case 'uint16':
        return view.getUint16(this.take(2), isLittle);
      case 'int64':
        return Number(view.getBigInt64(this.take(8), isLittle));
      case 'uint64':
        return Number(view.getBigUint64(this.take(8), isLittle));
    }
  }

  endRow(): void {
    this.rowAt = this.at;
  }

  private take(bytes: number): number {
    if (bytes > this.bytesLeft) throw new InputError('the file is cut off', this.place);
    this.at += bytes;
    return this.at - bytes;
  }
}
