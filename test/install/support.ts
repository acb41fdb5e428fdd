import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { condaPrefix } from '../../scripts/setup/conda.js';
import { root } from '../support/child.js';

export const TOOLS = join(root, '.cache', 'tools');
export const tool = (path: string): string => join(TOOLS, 'node_modules', path);

/** Those of Node 20 and 22 are the oldest minor versions that the package allows. */
export const NODE_VERSIONS = ['20.19', '22.12', '24'];
export const otherNode = (version: string): string => join(condaPrefix(`nodejs=${version}`), 'bin', 'node');

/** A folder outside the checkout, which prepare.ts fills. */
const scratch = (...parts: string[]): string => join(process.env.INSTALL_TEST_FOLDER, ...parts);

export const tarball = (): string => scratch('lapack-native.tgz');
/** A project that has installed the tarball. Tests leave it as it is. */
export const installed = (): string => scratch('project');
/** All that is on the PATH of a machine without a compiler. */
export const bareTools = (): string => scratch('bin');
/** On LD_LIBRARY_PATH, it hides every LAPACK of the system. */
export const decoys = (): string => scratch('decoys');

export const inPackage = (project: string, ...parts: string[]): string =>
  join(project, 'node_modules', 'lapack-native', ...parts);

/** Runs a program as a user would: the npm that runs these tests, and our own variables, do not reach it. */
export function run(command: string[], cwd: string, env: object = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|LAPACK_NATIVE_|NODE_(PATH|ENV))/.test(name),
  );
  const PATH = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
  const options = { cwd, env: { ...Object.fromEntries(inherited), PATH: PATH.join(':'), ...env } };
  return new Promise<{ status: number | string; stdout: string; output: string }>((resolve, reject) => {
    const child = spawn(command[0], command.slice(1), { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    let [stdout, stderr] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
    child.on('error', reject);
    child.on('close', (status, signal) => resolve({ status: signal ?? status, stdout, output: stdout + stderr }));
  });
}

/** The standard output of a program that must end well. */
export async function succeed(command: string[], cwd: string, env: object = {}): Promise<string> {
  const { status, stdout, output } = await run(command, cwd, env);
  if (status !== 0) throw new Error(`${command.join(' ')} ended with ${status}:\n${output}`);
  return stdout;
}

/** All the output of a program that must report a failure, and not crash. */
export async function fail(command: string[], cwd: string, env: object = {}): Promise<string> {
  const { status, output } = await run(command, cwd, env);
  if (status === 0 || typeof status === 'string')
    throw new Error(`${command.join(' ')} ended with ${status}:\n${output}`);
  return output;
}

/** The environment of a machine with no compiler and no LAPACK. */
export const bare = () => ({ PATH: bareTools(), LD_LIBRARY_PATH: decoys() });

export const NPM_INSTALL = ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund'];

/** A project with the programs of fixtures/, and nothing installed. */
export function newProject(folder = mkdtempSync(scratch('project-'))): string {
  cpSync(join(root, 'test', 'install', 'fixtures'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "name": "user", "private": true }\n');
  return folder;
}

export const newFolder = (): string => mkdtempSync(scratch('folder-'));

/** A copy of the installed project, without these paths of the package. */
export function copyOfInstalled(...without: string[]): string {
  const project = join(newFolder(), 'with space');
  mkdirSync(project);
  cpSync(installed(), project, { recursive: true, verbatimSymlinks: true });
  for (const path of without) rmSync(inPackage(project, path), { recursive: true });
  return project;
}

/** Runs one of the programs that use every entry point, and returns its report. */
export async function exercise(command: string[], project: string, env: object = bare()) {
  return JSON.parse(await succeed(command, project, env));
}
