import type { EChartsCoreOption } from 'echarts/core';
import type { Chart, ChartAxis, HeatMap, LineChart, RegionChart } from '../chart.js';
import { cssColor, distinctColor, seriesColor } from '../colors.js';
import { borders, outlines, rasterize } from '../raster.js';
import { createScale, type Scale } from '../scale.js';
import { plainText } from '../text.js';
import { traceMarkers, tracePieces, type Place } from '../trace.js';
import { rampImage } from './image.js';
import { CHARACTER_WIDTH, FAINT_INK, FONT, INK, LEGEND_ROW, type Layout } from './layout.js';

/** What a kind of chart draws: ECharts series, free graphics, and the look of each entry of the legend. */
interface Content {
  readonly series: object[];
  readonly graphic: object[];
  readonly legend: object[];
}

const GAP: Place = [NaN, NaN];
const joined = (pieces: Place[][]): Place[] => pieces.flatMap((piece, k) => (k ? [GAP, ...piece] : piece));

function text(content: string, x: number, y: number, style: object = {}): object {
  return { type: 'text', x, y, style: { text: content, fill: INK, fontSize: 12, fontFamily: FONT, ...style } };
}

/** Data reach ECharts as positions from 0 to 1, with our own ticks. Users' text never passes through a template. */
function axisOption(axis: ChartAxis, { ticks }: Scale, nameGap: number, length: number): object {
  const customValues = ticks.map(({ position }) => position);
  const labelAt = (value: number): string =>
    ticks.find(({ position }) => Math.abs(position - value) < 1e-6)?.text ?? '';
  return {
    type: 'value',
    min: 0,
    max: 1,
    name: plainText(axis.label ?? '', Math.floor(length / CHARACTER_WIDTH) + 4),
    nameLocation: 'middle',
    nameGap,
    nameMoveOverlap: false,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLine: { show: true, onZero: false, lineStyle: { color: '#9aa5b1' } },
    axisTick: { show: true, customValues },
    axisLabel: { color: FAINT_INK, customValues, formatter: labelAt },
    splitLine: { lineStyle: { color: '#e9edf1' } },
  };
}

function lineContent(chart: LineChart, { plot, x, y }: Layout): Content {
  const series = chart.series.flatMap((each, index) => {
    const { style = 'line' } = each;
    const color = cssColor(seriesColor(chart, index));
    const shared = { type: 'line', name: String(index), color, symbol: 'circle', showAllSymbol: true };
    const line = (): object => ({
      ...shared,
      data: joined(tracePieces(each, x, y, plot.width)),
      showSymbol: false,
      lineStyle: { width: style === 'dashed' ? 1.4 : 2, type: style === 'dashed' ? 'dashed' : 'solid', join: 'round' },
    });
    const markers = (): object => {
      const data = traceMarkers(each, x, y, plot.width >> 2, plot.height >> 2);
      return { ...shared, data, symbolSize: data.length > 60 ? 4 : 7, lineStyle: { width: 0 }, clip: false };
    };
    return style === 'markers' ? [markers()] : style === 'line-markers' ? [line(), markers()] : [line()];
  });
  const legend = chart.series.map(({ style }) => (style?.endsWith('markers') ? {} : { itemStyle: { opacity: 0 } }));
  return { series, graphic: [], legend };
}

function regionContent({ regions }: RegionChart, { plot, x, y }: Layout): Content {
  const graphic: object[] = [];
  const series = regions.map(({ grid, level }, index) => {
    const color = cssColor(distinctColor(index));
    const loops = outlines(grid, level, x, y);
    // One polygon holds all loops: it goes back to its first point after each, along a path that has no area.
    const points = loops
      .flatMap((loop) => [...loop, loops[0][0]])
      .map(([across, up]) => [plot.left + across * plot.width, plot.top + (1 - up) * plot.height]);
    graphic.push({ type: 'polygon', z: 1, shape: { points }, style: { fill: color, opacity: 0.18 } });

    return { type: 'line', name: String(index), color, data: joined(borders(loops)), showSymbol: false };
  });
  return { series, graphic, legend: regions.map(() => ({ icon: 'roundRect', itemStyle: { opacity: 0.6 } })) };
}

function heatContent({ grid, value }: HeatMap, { plot, x, y }: Layout): Content {
  const scale = createScale(value, [grid.values], plot.height / 40);
  const pixels = (length: number, points: number): number => Math.min(length, Math.max(128, 2 * points));
  const [width, height] = [pixels(plot.width, grid.x.length), pixels(plot.height, grid.y.length)];
  const picture = rampImage(rasterize(grid, x, y, width, height).map(scale.position), width, height);
  const ramp = Float64Array.from({ length: 128 }, (_, k) => 1 - k / 127);
  const image = (source: string, left: number, across: number): object => ({
    type: 'image',
    z: 1,
    style: { image: source, x: left, y: plot.top, width: across, height: plot.height },
  });
  const barLeft = plot.left + plot.width + 14;
  const graphic = [
    image(picture, plot.left, plot.width),
    image(rampImage(ramp, 1, ramp.length), barLeft, 12),
    text(plainText(value.label ?? '', 10), barLeft, plot.top - 16, { fontSize: 13 }),
    ...scale.ticks.map((tick) =>
      text(tick.text, barLeft + 17, plot.top + (1 - tick.position) * plot.height, {
        fill: FAINT_INK,
        verticalAlign: 'middle',
      }),
    ),
  ];
  return { series: [], graphic, legend: [] };
}

function contentOf(chart: Chart, layout: Layout): Content {
  if (chart.kind === 'lines') return lineContent(chart, layout);
  return chart.kind === 'heat-map' ? heatContent(chart, layout) : regionContent(chart, layout);
}

export function chartOption(chart: Chart, layout: Layout): EChartsCoreOption {
  const { plot, x, y, legendBelow } = layout;
  const { series, graphic, legend } = contentOf(chart, layout);
  const labelWidth = CHARACTER_WIDTH * Math.max(0, ...y.ticks.map((tick) => tick.text.length));
  const title = plainText(chart.title ?? '', Math.floor((plot.width + 60) / CHARACTER_WIDTH));
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    grid: { ...plot, outerBoundsMode: 'none' },
    xAxis: axisOption(chart.x, x, 28, plot.width),
    yAxis: axisOption(chart.y, y, labelWidth + 16, plot.height),
    series: series.map((each) => ({ ...each, silent: true, emphasis: { disabled: true } })),
    graphic: [...graphic, text(title, plot.left, 12, { fontSize: 13, fontWeight: 600 })],
    legend: {
      ...(legendBelow
        ? { left: 12, right: 12, top: plot.top + plot.height + 46, itemGap: 8 }
        : { left: plot.left + plot.width + 12, top: plot.top, orient: 'vertical', itemGap: LEGEND_ROW - 12 }),
      align: 'left',
      itemWidth: 22,
      itemHeight: 10,
      selectedMode: false,
      // ECharts cannot measure the font, and without this room an entry may run into the next on its row.
      textStyle: { color: INK, padding: [0, 10, 0, 0], backgroundColor: 'transparent' },
      data: layout.legend.map((_, index) => ({ name: String(index), ...legend[index] })),
      formatter: (index: string) => layout.legend[Number(index)],
    },
  };
}
