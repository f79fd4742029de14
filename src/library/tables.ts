/** The tables of formats and forms, as programs see them that offer a choice of either. */
import { FORMAT_NAMES, FORMATS } from "../adapters/formats.js";
import type { FormatName } from "../grammar/format-name.js";
import type { Grammar } from "../grammar/grammar.js";
import { FORM_NAMES, FORMS, type FormName } from "../passes/forms.js";
import { transform, type TransformOptions } from "./transform.js";

export interface FormatInfo {
  readonly name: FormatName;
  readonly title: string;
  readonly extensions: readonly string[];
  readonly canRead: boolean;
  readonly canWrite: boolean;
}

export interface FormInfo {
  readonly name: FormName;
  readonly title: string;
  readonly transform: (grammar: Grammar, options?: TransformOptions) => Grammar;
}

export const formats: readonly FormatInfo[] = FORMAT_NAMES.map((name) => {
  const { title, extensions, read, write } = FORMATS[name];
  return { name, title, extensions: [...extensions], canRead: Boolean(read), canWrite: Boolean(write) };
});

export const forms: readonly FormInfo[] = FORM_NAMES.map((name) => ({
  name,
  title: FORMS[name].title,
  transform: (grammar, options) => transform(grammar, name, options),
}));
