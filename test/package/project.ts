import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { compressedGlb } from '../support/gltf.ts';

const fixture = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const HAS_SWIFTSHADER = process.platform === 'linux' && process.arch === 'x64';
const { NODE_PATH: _, ...inherited } = process.env;
/** Hides the machine's own adapters, so there is none until SwiftShader is installed. */
const ENVIRONMENT = { ...inherited, TWINRAY_ADAPTER: 'swiftshader', NO_COLOR: '1' };

/** A user's project, outside the checkout. */
export class Project {
  private readonly parent = realpathSync.native(mkdtempSync(join(tmpdir(), 'twinray-')));
  /** Its name is one that a URL or a shell would mangle. */
  readonly folder = join(this.parent, 'my café');

  static async create(): Promise<Project> {
    const project = new Project();
    mkdirSync(project.folder);
    cpSync(fixture('fixtures/app'), project.folder, { recursive: true });
    for (const name of ['baseline.jpg', 'lossless.webp'])
      cpSync(fixture(`../formats/fixtures/pictures/${name}`), project.at('public', name));
    writeFileSync(project.at('public', 'draco.glb'), await compressedGlb('draco'));
    writeFileSync(project.at('package.json'), JSON.stringify({ private: true, type: 'module' }));
    return project;
  }

  at(...path: string[]): string {
    return join(this.folder, ...path);
  }

  /** The arguments with which Node runs an installed package's command. */
  command(name: string, bin = name): string[] {
    const manifest = JSON.parse(readFileSync(this.at('node_modules', name, 'package.json'), 'utf8'));
    return [this.at('node_modules', name, manifest.bin[bin])];
  }

  run(file: string, args: string[], options: { cwd?: string; env?: object } = {}) {
    return new Promise<{ status: unknown; out: string; err: string }>((done) => {
      const env = { ...ENVIRONMENT, ...options.env };
      execFile(file, args, { cwd: options.cwd ?? this.folder, env }, (error, out, err) =>
        done({ status: error ? (error.code ?? error.signal) : 0, out, err }),
      );
    });
  }

  /** Gives standard output, and throws if the program fails. */
  async must(...given: Parameters<Project['run']>): Promise<string> {
    const { status, out, err } = await this.run(...given);
    if (status !== 0) throw new Error(`${given[1].join(' ')} ended with ${status}\n${out}\n${err}`);
    return out;
  }

  /** On Windows `npm` is a batch file, which only a shell starts. An npm script is told where the program lies. */
  npm(args: string[], cwd?: string): Promise<string> {
    const program = process.env.npm_execpath;
    if (!program) throw new Error('run these tests with `npm run test:package`');
    return this.must(process.execPath, [program, '--prefer-offline', '--no-audit', '--no-fund', ...args], { cwd });
  }

  twinray(...args: string[]) {
    return this.run(process.execPath, [...this.command('twinray'), ...args]);
  }

  /** Runs a server under Node for one test, and gives the address that it prints. */
  serve(args: string[]): Promise<string> {
    const server = spawn(process.execPath, args, { cwd: this.folder, env: ENVIRONMENT });
    const ended = once(server, 'close');
    onTestFinished(async () => {
      server.kill();
      await ended;
    });
    let said = '';
    return new Promise((found, fail) => {
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (text) => {
          said += text;
          const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(said);
          if (address) found(address[0]);
        });
      }
      ended.then(() => fail(new Error(said)));
    });
  }

  remove(): void {
    rmSync(this.parent, { recursive: true, force: true, maxRetries: 3 });
  }
}
