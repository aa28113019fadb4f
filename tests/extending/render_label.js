// Draws the last label of a ZPL file as a PNG file, with a renderer that shares nothing with the station.
import { readFileSync, writeFileSync } from "node:fs";
import { ready } from "zpl-renderer-js";

const [zpl, png] = process.argv.slice(2);
const { api } = await ready;
const text = readFileSync(zpl, "utf8");
writeFileSync(png, Buffer.from(await api.zplToBase64Async(text.slice(text.lastIndexOf("^XA")), 100, 60, 8), "base64"));
process.exit(0);
