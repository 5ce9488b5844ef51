import { measureRows } from './bench.js';
import { describeShape, type Shape, withData } from './data.js';
import { duration, megabytes, type Table } from './table.js';
import { BACK_ENDS, measure } from './work.js';

export interface Budgeted {
  name: string;
  shape: Shape;
  pipeline: object;
  repeats: number;
  budget: string;
}

function measureOnBoth({ name, shape, pipeline, repeats, budget }: Budgeted): Promise<string[]> {
  return withData(shape, async (upload) => {
    const cells = [name, describeShape(shape), String(repeats)];
    for (const kernels of BACK_ENDS) {
      const { seconds, bytes } = await measure(kernels, upload, pipeline, repeats);
      cells.push(`${duration(seconds)}, ${megabytes(bytes)}`);
    }
    return [...cells, budget];
  });
}

export async function budgetTable(title: string, cases: Budgeted[], part: string): Promise<Table> {
  const rows = await measureRows(cases, part, measureOnBoth);
  const header = ['Work', 'Size', 'Runs', 'OpenBLAS', 'WebAssembly', 'Budget'];
  const note =
    'Median time from submission to stored result, and peak memory. Folds are 5 and draws 1,000.';
  return { title, header, rows, note };
}
