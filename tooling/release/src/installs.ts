// Tries the tarballs in release/ and the last commit as users would, in folders outside the checkout.
import './installs/tarballs.js';
import './installs/alone.js';
import './installs/command.js';
import './installs/git.js';
import './installs/typescript.js';
