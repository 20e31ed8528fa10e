// A large plan keeps its later sheets in <noscript>, which a browser reads as quickly as plain text.
function build(sheet) {
  const stored = sheet.querySelector("noscript");
  if (stored) sheet.innerHTML = stored.textContent;
}

const sheets = document.querySelectorAll(".sheet");
const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && build(entry.target)),
  { rootMargin: "2000px" },
);
sheets.forEach((sheet) => sheet.querySelector("noscript") && watcher.observe(sheet));
document.body.classList.add("scripted");

addEventListener("click", (event) => {
  // On a phone, a tap ticks a pick off.
  event.target.closest(".picks tbody tr")?.classList.toggle("picked");
  const part = event.target.dataset.print;
  if (!part) return;
  document.body.dataset.only = part;
  document.querySelector(".chosen")?.classList.remove("chosen");
  event.target.closest(".sheet")?.classList.add("chosen");
  print();
});
addEventListener("beforeprint", () => {
  if (!["overview", "sheet"].includes(document.body.dataset.only)) sheets.forEach(build);
});
addEventListener("afterprint", () => delete document.body.dataset.only);

// A link that ends in #print leads straight to the printing of the pick lists.
addEventListener("load", () => {
  if (location.hash !== "#print") return;
  history.replaceState(null, "", location.href.split("#")[0]);
  document.querySelector('[data-print="sheets"]')?.click();
});
