export { type Data, type Datum, readData } from "./data.ts";
export { readTable } from "./read.ts";
export { type Key, memberName, RemarkError, Table } from "./table.ts";
