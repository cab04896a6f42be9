export { derive, fit, readSamples, readTable } from 'fracsolve';
