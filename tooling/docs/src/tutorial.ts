import { readPage } from './pages.js';
import { Reader, type ReaderOptions } from './reader.js';

export const TUTORIAL = 'docs/tutorial.md';

/**
 * Follows the tutorial word for word in a folder, and throws at the first step that does not do what the page shows.
 * @param install Stands in for the page's `npm install`. By default that line is run, and installs the last commit.
 */
export function followTutorial(folder: string, install: ReaderOptions['install'] = 'typed'): void {
  new Reader(readPage(TUTORIAL), folder, { install, throughNpx: true }).followAll();
}
