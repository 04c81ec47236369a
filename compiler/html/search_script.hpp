#pragma once

#include <string_view>

namespace expressdb::compiler {

/// It follows the definition of `entries`: rows of name, kind and address.
inline constexpr std::string_view reference_script = R"js(
const input = document.querySelector("input[name=q]");
const results = document.getElementById("results");
const main = document.querySelector("main");
const shownAtMost = 200;
const plain = (text) => text.toLowerCase().replaceAll("_", "");

// Every word must occur. Whole names come first, then beginnings, then the shorter.
function find(query) {
  const words = plain(query).split(/\s+/);
  const whole = words.join("");
  const rank = ([name]) => {
    const own = plain(name.slice(name.indexOf(".") + 1));
    const fit = own === whole ? 0 : own.startsWith(whole) ? 2 : 4;
    return (fit + (name.includes(".") ? 1 : 0)) * 1000 + name.length;
  };
  return entries
    .filter(([name]) => words.every((word) => plain(name).includes(word)))
    .map((entry) => [rank(entry), entry])
    .sort((left, right) => left[0] - right[0])
    .map(([, entry]) => entry);
}

function element(tag, textContent, properties) {
  return Object.assign(document.createElement(tag), { textContent }, properties);
}

function show() {
  const query = input.value.trim();
  results.hidden = query === "";
  main.hidden = query !== "";
  const found = query === "" ? [] : find(query);
  results.replaceChildren(...found.slice(0, shownAtMost).map(([name, kind, href]) => {
    const item = element("li", "");
    item.append(element("a", name, { href }), " ", element("small", kind));
    return item;
  }));
  if (found.length === 0 || found.length > shownAtMost) {
    results.append(element("li", found.length ? `and ${found.length - shownAtMost} more` : "Nothing has that name."));
  }
}

input.addEventListener("input", show);
input.form.addEventListener("submit", (event) => {
  event.preventDefault();
  results.querySelector("a")?.click();
});
// A result may lead to a row of this very page, which must then be in sight.
results.addEventListener("click", (event) => {
  if (event.target.pathname === location.pathname) {
    input.value = "";
    results.hidden = true;
    main.hidden = false;
  }
});
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && event.target !== input) {
    event.preventDefault();
    input.focus();
  }
});
input.value = new URLSearchParams(location.search).get("q") ?? "";
show();
)js";

} // namespace expressdb::compiler
