import type { Plugin } from '@fracsolve/core';
import * as discretizations from '@fracsolve/discretizations';
import * as operators from '@fracsolve/fractional-operators';
import * as integrators from '@fracsolve/integrators';
import * as models from '@fracsolve/models';

/** Every model, derivative type and scheme that comes with fracsolve. */
export const builtInPlugins: readonly Plugin[] = [
  // Models
  models.odeModel,
  models.pdeModel,
  models.transferFunctionModel,
  models.timeFractionalDiffusionModel,
  models.rayleighStokesModel,
  models.sobolevModel,
  models.kellerSegelModel,
  models.rieszDiffusionModel,
  models.twoSidedDiffusionModel,
  models.riemannLiouvilleDiffusionModel,

  // Derivative types
  operators.caputoType,
  operators.riemannLiouvilleType,
  operators.prabhakarType,
  operators.temperedType,
  operators.caputoFabrizioType,
  operators.atanganaBaleanuType,

  // Time schemes
  integrators.adaptive,
  integrators.superposition,
  integrators.adamsBashforth,
  integrators.adamsMoulton,
  integrators.imexAdams,
  integrators.imex,
  integrators.grunwaldLetnikov,
  integrators.lagrange,
  integrators.pece,
  integrators.trapezoidal,
  integrators.bdf2,
  integrators.implicitEuler,
  integrators.crankNicolson,
  integrators.pade,

  // Space schemes
  discretizations.elements,
  discretizations.centralDifference,
  discretizations.chebyshev,
  discretizations.ldg,
  discretizations.fractionalCollocation,
  discretizations.fractionalCentered,
  discretizations.shiftedGrunwald,
  discretizations.weightedShiftedGrunwald,

  // Space-time schemes
  discretizations.bernoulliTau,
  discretizations.bernoulliCollocation,
  discretizations.bernoulliLegendre,
];
