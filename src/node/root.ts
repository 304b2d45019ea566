import { fileURLToPath } from 'node:url';

/** Whether this code runs from src/ in a checkout, or compiled, from dist/lib/. */
export const FROM_SOURCES = import.meta.url.endsWith('.ts');

/** The package's folder. */
export const ROOT = fileURLToPath(new URL(FROM_SOURCES ? '../..' : '../../..', import.meta.url));
