// Writes what is generated in the manual, but for the API reference.
import { writeFigures } from './figures.js';

writeFigures();
