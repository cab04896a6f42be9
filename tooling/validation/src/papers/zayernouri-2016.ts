import type { Paper } from '../table.js';
import { adamsTables } from './zayernouri-2016-adams.js';
import { collocationTables } from './zayernouri-2016-collocation.js';
import { kellerSegelTables } from './zayernouri-2016-keller-segel.js';

export const paper: Paper = {
  citation: 'Zayernouri and Matzavinos 2016',
  title: 'Fractional Adams–Bashforth/Moulton methods: an application to the fractional Keller–Segel chemotaxis system',
  subject: 'Adams methods, and `keller-segel`',
  printedTables: 7,
  tables: [...adamsTables, ...collocationTables, ...kellerSegelTables],
  leftOut: [
    {
      tables: [1, 2],
      reason: 'They hold the formulas of the Adams coefficients, and no results. Tables 3 and 4 depend on them.',
    },
  ],
};
