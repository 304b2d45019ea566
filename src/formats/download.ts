import { InputError } from '../errors.ts';
import { checkFileSize } from './limits.ts';

export async function download(address: string): Promise<Uint8Array> {
  const fail = (cause: string): never => {
    throw new InputError(`cannot be fetched (${cause})`, { file: address });
  };
  const response = await fetch(address).catch((error: Error) => fail(error.message));
  if (!response.ok) fail(`status ${response.status}`);
  checkFileSize(Number(response.headers.get('content-length')), address);
  return new Uint8Array(await response.arrayBuffer().catch((error: Error) => fail(error.message)));
}
