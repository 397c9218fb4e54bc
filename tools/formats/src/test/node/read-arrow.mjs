// Prints as JSON what the apache-arrow package reads from the Arrow file named in the arguments.
import { readFileSync } from "node:fs";
import { argv, stdout } from "node:process";
import { tableFromIPC } from "apache-arrow";

const table = tableFromIPC(readFileSync(argv[2] ?? ""));
const planeSums = [];
for (const tensor of table.getChild("voxels") ?? []) {
  let sum = 0;
  let place = 0;
  // Weighted by place, so that the sum also tells the order of the values.
  for (const value of tensor.toArray()) {
    sum += value * (1 + (place++ % 7));
  }
  planeSums.push(sum);
}
stdout.write(
  JSON.stringify({
    batches: table.batches.length,
    schema: Object.fromEntries(table.schema.metadata),
    column: Object.fromEntries(table.schema.fields[0]?.metadata ?? []),
    planeSums,
  }),
);
