/**
 * Something in a system or an equation that a scheme which does not know of it would get wrong in silence.
 * - `constraints`: an algebraic block, or an equation with no derivative.
 * - `delays`: a right-hand side that reads the past.
 * - `varying-orders`: a derivative whose order varies in time.
 * - `resets`: an event that sets the unknowns.
 * - `jumps`: a solution that may jump, through a bounded kernel or a step in an offset.
 * - `several-fields`: a field beside other blocks, each with a scale of its own.
 * - `formulas`: a field set with a `rest`, an open side, a derived field or a reset.
 * - `initial-rates`: a field under an order above 1, which has a `rate`.
 * - `steady`: a span of length 0, in which the equations are solved once.
 * - `weighted-point-mass`: an initial point mass whose `mass` is not 1.
 *
 * A plugin may coin its own, in kebab case: its model lists it under `needs`, and its scheme under `supports`.
 */
export type Feature =
  | 'constraints'
  | 'delays'
  | 'varying-orders'
  | 'resets'
  | 'jumps'
  | 'several-fields'
  | 'weighted-point-mass'
  | (string & {});
