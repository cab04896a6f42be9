export { equilibria, type Equilibria, type EquilibriaOptions, type Equilibrium } from './equilibria/equilibria.js';
export { lyapunov, type Lyapunov } from './lyapunov/lyapunov.js';
export { linearResponse, type LinearResponse, type LinearResponseOptions } from './response/linear-response.js';
export type { Margins } from './response/margins.js';
export { response, type FrequencyResponse, type ResponseOptions } from './response/response.js';
export type { AnalysisModel, AnalysisOptions } from './system/subject.js';
