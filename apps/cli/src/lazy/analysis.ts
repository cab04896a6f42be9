export { equilibria, lyapunov, response } from '@fracsolve/analysis';
export { equilibriaFigure, lyapunovFigure, responseFigure } from '@fracsolve/plot';
