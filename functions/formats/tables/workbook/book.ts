// What a workbook's sheets share: their names, the texts, the number formats and the state of its formulas.
import { failUnreadable, openArchive } from "./archive.ts";
import { builtInFormat, type Epoch, type TimeStyle, timeStyleOf } from "./times.ts";
import { isFalse, isTrue, type Visitor, visitXml } from "./xml.ts";

export interface Book {
  /** A sheet's XML is unpacked to text when it is asked for. */
  sheets: { name: string; xml(): string }[];
  texts: string[];
  /** By a cell's style. */
  timeStyles: (TimeStyle | undefined)[];
  epoch: Epoch;
  /** Whether it says that its formulas were not worked out when it was saved. */
  isUncalculated: boolean;
}

/** `_x000D_` stands for a character that XML cannot hold. */
export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Joins the runs of each text that closes with `</si>` or `</is>`, without the guides to their pronunciation. */
export function textVisitor(take: (text: string) => void): Required<Visitor> {
  let [runs, isGuide] = ["", false];
  return {
    open(element) {
      if (element === "rPh") isGuide = true;
    },
    close(element, text) {
      if (element === "rPh") isGuide = false;
      else if (element === "t" && !isGuide) runs += text;
      else if (element === "si" || element === "is") {
        take(unescaped(runs));
        runs = "";
      }
    },
  };
}

function readTimeStyles(xml: string): Book["timeStyles"] {
  const formats = new Map<number, string>();
  const ids: number[] = [];
  let list = "";
  visitXml(xml, {
    open(element, attribute) {
      if (element === "numFmts" || element === "cellXfs") list = element;
      else if (element === "numFmt" && list === "numFmts")
        formats.set(Number(attribute("numFmtId")), attribute("formatCode") ?? "");
      else if (element === "xf" && list === "cellXfs") ids.push(Number(attribute("numFmtId")));
    },
    close(element) {
      if (element === list) list = "";
    },
  });
  const styles = new Map([...new Set(ids)].map((id) => [id, timeStyleOf(formats.get(id) ?? builtInFormat(id))]));
  return ids.map((id) => styles.get(id));
}

/** The paths of the workbook's parts, by each one's id and by its kind. */
function readRelations(xml: string): Record<"byId" | "byKind", Map<string | undefined, string>> {
  const [byId, byKind] = [new Map(), new Map()];
  visitXml(xml, {
    open(element, attribute) {
      if (element !== "Relationship") return;
      const path = `xl/${attribute("Target")?.replace(/^(?:\/|\.\.\/)?xl\/|^\.\//, "")}`;
      byId.set(attribute("Id"), path);
      byKind.set(attribute("Type")?.split("/").at(-1), path);
    },
  });
  return { byId, byKind };
}

export function openBook(bytes: Uint8Array): Book {
  const part = openArchive(bytes);
  const required = (path: string | undefined): string => part(path) ?? failUnreadable();
  const { byId, byKind } = readRelations(required("xl/_rels/workbook.xml.rels"));
  const styles = part(byKind.get("styles") ?? "xl/styles.xml");
  const book: Book = {
    sheets: [],
    texts: [],
    timeStyles: styles ? readTimeStyles(styles) : [],
    epoch: 1900,
    isUncalculated: false,
  };
  visitXml(required("xl/workbook.xml"), {
    open(element, attribute) {
      if (element === "workbookPr" && isTrue(attribute("date1904"))) book.epoch = 1904;
      else if (element === "calcPr")
        book.isUncalculated =
          isTrue(attribute("fullCalcOnLoad")) ||
          isFalse(attribute("calcCompleted")) ||
          (attribute("calcMode") === "manual" && isFalse(attribute("calcOnSave")));
      else if (element === "sheet") {
        const path = byId.get(attribute("id"));
        book.sheets.push({ name: unescaped(attribute("name") ?? ""), xml: () => required(path) });
      }
    },
  });
  const texts = part(byKind.get("sharedStrings") ?? "xl/sharedStrings.xml");
  if (texts)
    visitXml(
      texts,
      textVisitor((text) => book.texts.push(text)),
    );
  return book;
}
