import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe } from 'vitest';
import { testInBrowser } from './pages.ts';
import { Project } from './project.ts';
import { testInstalled } from './usable.ts';

const project = await Project.create();
afterAll(() => project.remove());

beforeAll(async () => {
  // A repository of its own holds the files as they are now, committed or not.
  const repository = project.at('..', 'twinray.git');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  const git = (...args: string[]) =>
    project.must('git', [...author, '--git-dir', repository, '--work-tree', '.', ...args], { cwd: process.cwd() });
  await project.must('git', ['init', '--bare', repository]);
  await git('add', '--all');
  await git('commit', '--quiet', '--message', 'Everything');
  await project.npm(['install', `git+${pathToFileURL(repository)}`, 'vite@8', 'typescript@7']);
});

testInstalled(project);

describe('in a browser', () => {
  testInBrowser(project, ['preview']);
});
