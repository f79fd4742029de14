import { formats, forms } from "denull";
import { analyze } from "./analyze.js";

/** The page gets the tables from here, so that it need not load the library a second time. */
const tables = () => ({ formats, forms: forms.map(({ name, title }) => ({ name, title })) });

self.onmessage = ({ data }) => self.postMessage(data === "tables" ? tables() : analyze(data));
