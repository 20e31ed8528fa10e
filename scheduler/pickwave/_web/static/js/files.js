// Choosing and dropping files, and keeping them as JSON.

import { element, showTrouble } from "./dom.js";

/** Open the file dialog, and hand over what is chosen. */
export function chooseFiles(onFiles, multiple = false) {
  const input = element("input", { type: "file", multiple });
  input.onchange = () => handOver([...input.files], onFiles);
  input.click();
}

/** Files dropped on `target` go to `onFiles`. `lit` lights up while they are held over it. */
export function acceptDrops(target, onFiles, lit = target) {
  target.addEventListener("dragover", (event) => {
    event.preventDefault();
    event.stopPropagation();
    lit.classList.add("over");
  });
  target.addEventListener("dragleave", () => lit.classList.remove("over"));
  target.addEventListener("drop", (event) => {
    event.preventDefault();
    event.stopPropagation();
    lit.classList.remove("over");
    handOver([...event.dataTransfer.files], onFiles);
  });
}

// Copies are used, so that what is planned is what was checked, even if the file changes on disk.
async function handOver(files, onFiles) {
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  let copies;
  try {
    copies = await Promise.all(files.map(copy));
  } catch {
    showTrouble("That could not be opened. Choose a file, not a folder.");
    return;
  }
  showTrouble();
  if (copies.length) onFiles(copies);
}

export async function toStored(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const letters = Array.from(bytes, (byte) => String.fromCharCode(byte));
  return { name: file.name, content: btoa(letters.join("")) };
}

export function fromStored({ name, content }) {
  return new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name);
}
