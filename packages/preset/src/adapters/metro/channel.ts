// Metro resolves in its main process and compiles in workers, which can only ask it over a local socket.
import { mkdtempSync, rmSync } from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';

/** The bundle that a question is about. */
export interface Target {
  platform: string | null;
  /** Expo's: `client`, `node` or `react-server`. */
  environment: string | undefined;
}

export interface Build {
  crossesFiles: boolean;
  /** Counts the bundles that Metro has started on. It stays zero if a later wrapper of the config replaces our hook. */
  bundle: number;
  /** The hash of the part of the profile that workers use, if there is one. */
  objects?: string;
}

export type Question = { kind: 'build' } | ({ kind: 'resolve'; specifier: string; from: string } & Target);

// The address goes in the environment, since in Metro's config it would become part of every cache key.
const variableFor = (root: string): string => `BABEL_INLINE_METRO_${Buffer.from(root).toString('hex')}`;

export function listen(root: string, answer: (question: Question) => unknown): void {
  // A folder that only this user can enter.
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inline-'));
  const address = process.platform === 'win32' ? path.join('\\\\?\\pipe', folder) : path.join(folder, 's');
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const server = net.createServer((socket) => {
    socket.on('error', () => socket.destroy());
    createInterface({ input: socket }).once('line', (line) =>
      socket.end(JSON.stringify(answer(JSON.parse(line)) ?? null)),
    );
  });
  server.listen(address).unref();
  process.env[variableFor(root)] = address;
}

/** Undefined if the main process is not listening. */
export async function ask<Answer>(root: string, question: Question): Promise<Answer | undefined> {
  const address = process.env[variableFor(root)];
  if (!address) return undefined;
  const socket = net.connect(address);
  socket.write(`${JSON.stringify(question)}\n`);
  const answer = await text(socket).catch(() => '');
  return JSON.parse(answer || 'null') ?? undefined;
}
