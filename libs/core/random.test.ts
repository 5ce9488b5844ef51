import { expect, test } from '@jest/globals';
import { Random } from './random.js';
import { correlation, mean, range, variance } from './statistics.js';

test('neighbouring keys give independent, uniform streams', () => {
  const firsts = range(20_000).map((index) => new Random(0, 'draw', index).uniform());
  expect(mean(firsts)).toBeCloseTo(1 / 2, 2);
  expect(variance(firsts)).toBeCloseTo(1 / 12, 2);
  for (const lag of [1, 10, 100]) {
    expect(Math.abs(correlation(firsts.slice(lag), firsts.slice(0, -lag)))).toBeLessThan(0.025);
  }
});

test('every order of a shuffle is equally likely', () => {
  const random = new Random(1);
  const orders = range(6000).map(() => random.shuffle([0, 1, 2]).join(''));
  const counts = [...new Set(orders)].map(
    (order) => orders.filter((each) => each === order).length,
  );
  expect(counts).toHaveLength(6);
  for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(100);
});

test('the stream that stored results depend on has not changed', () => {
  const random = new Random(0, 'draw', 0);
  expect([random.bits(), random.bits()]).toEqual([4231147217, 3388794444]);
});

test('filling an array takes the same bits from the stream', () => {
  const [bulk, single] = [new Random(5), new Random(5)];
  const filled = [...bulk.fill(new Uint32Array(50)), bulk.bits()];
  expect(filled).toEqual(filled.map(() => single.bits()));
});
