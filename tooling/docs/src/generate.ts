// Writes the gallery and the figures of the guides.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../apps/manual/src/places.js';
import { writeFigures } from './figures.js';
import { readExamples } from './gallery/examples.js';
import { GALLERY, galleryPage } from './gallery/page.js';
import { drawPictures } from './gallery/pictures.js';

const examples = readExamples();
// The page comes after the pictures, so that where a test finds it fresh, they are fresh too.
drawPictures(examples);
writeFileSync(join(root, GALLERY), galleryPage(examples));
writeFigures();
