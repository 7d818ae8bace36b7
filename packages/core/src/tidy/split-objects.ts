import type { Region } from './region';

/** Refining replaces these objects. */
export function splitObjects(_region: Region): void {}
