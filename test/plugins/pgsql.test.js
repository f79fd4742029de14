import published from "pgsql-ast-parser";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "../support/files.js";
import { VITE_BUILD } from "../support/hosts.js";

const STATEMENTS = [
  "select 1",
  "select distinct on (a) a, b as c, count(*) filter (where x > 1) from s.t left join u using (id) group by 1 having a order by a desc nulls last limit 5 offset 2",
  "with r as (select * from t) select case when a is null then 'x' else b::text end from r union all select 'y'",
  "select sum(x) over (partition by y order by z), array[1, 2], a[1], j->>'k', extract(year from d) from t for update",
  "insert into \"T\" (a, b) values (1, default), ($1, 'two') on conflict (a) do update set b = excluded.b returning *",
  "update t set a = a + 1 from u where t.id = u.id and a between 1 and 3 returning a",
  "delete from t where a not in (select b from u); truncate t restart identity cascade;",
  "create table if not exists t (id serial primary key, name varchar(20) not null default '', at timestamp with time zone, u int references u (id) on delete cascade, unique (name))",
  "create unique index concurrently i on t using btree (lower(name) desc) where id > 0",
  "alter table only t add column if not exists c int[], drop column d, alter column e set default 0",
  "create or replace view v (a) as select 1; create type mood as enum ('sad', 'ok'); drop table if exists t cascade",
  "create sequence s increment by 2 start with 10 no cycle",
  "create function f(a int) returns int as $$ select a $$ language sql immutable",
  "begin; set time zone 'UTC'; /* why */ comment on table t is 'x'; -- done\ncommit",
];
const REFUSED = ["select from where", "select (1", "create table", "update t set"];

/** The calls to compare, as a function's name and its arguments. */
const CALLS = [
  ...STATEMENTS.flatMap((sql) => [
    ["parse", sql],
    ["parse", sql, { locationTracking: true }],
    ["parseWithComments", sql, { locationTracking: true }],
  ]),
  ["parse", "a + 2 * f(b, -c) is not null", "expr"],
  ["parse", "not a or b like 'x%'", { entry: "expr", locationTracking: true }],
  ["parse", 'public."Users"', "qualified_name"],
  ["parse", "numeric(10, 2)[]", { entry: "data_type", locationTracking: true }],
  ["parseArrayLiteral", '{{a,"b c"},{}}'],
  ["parseIntervalLiteral", "1 year 2 months 03:04:05"],
  ["parseIntervalLiteral", "P1Y2M3DT4H"],
  ["parseGeometricLiteral", "(1, 2.5)", "point"],
  ["parseGeometricLiteral", "[(0,0),(1,1),(2,0)]", "path"],
  ["parseGeometricLiteral", "<(1,2),3>", "circle"],
];

test("pgsql-ast-parser, built by Vite from the sources that it ships, parses as its published build does", async () => {
  const sources = JSON.stringify(join(root, "node_modules/pgsql-ast-parser/src/index.ts"));
  const { exports: built, warnings } = await VITE_BUILD.load(scratch({ "main.js": `export * from ${sources};` }));
  // A keyword such as PRIMARY is an identifier in two ways.
  expect(warnings).toEqual([expect.stringMatching(/is ambiguous[^]*ident_extended/)]);
  // Each build marks some values with symbols of its own, which JSON leaves out.
  const call = (library, [name, ...args]) => JSON.parse(JSON.stringify(library[name](...args)));
  for (const entry of CALLS) expect(call(built, entry), entry.join(" ")).toEqual(call(published, entry));
  expect(built.parse("select 1", { locationTracking: true })[0]._location).toEqual({ start: 0, end: 8 });
  for (const sql of REFUSED) {
    for (const library of [published, built])
      expect(() => library.parse(sql), sql).toThrow(/Syntax error|Unexpected end/);
  }
});
