// @fracsolve/sweep looks for its worker beside itself, under this name.
export { settle, solveCase } from '@fracsolve/sweep/worker';
