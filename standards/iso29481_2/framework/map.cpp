#include "core/text/text.hpp"
#include "report/graph.hpp"
#include "report/html.hpp"
#include "standards/iso29481_2/framework/read_framework.hpp"

#include <expressdb/iso29481_2/framework.hpp>

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

using report::dot_string;

constexpr std::string_view graph_style =
    R"(graph [fontname="Helvetica,Arial,sans-serif" fontsize=14 nodesep=0.3 ranksep=0.4 pad=0.1];
node [fontname="Helvetica,Arial,sans-serif" fontsize=11 shape=box color="#44546a"];
edge [color="#44546a" arrowsize=0.7];
)";
constexpr std::string_view initiator_colour = "#dbe9f8";
constexpr std::string_view executor_colour = "#fdebd0";

/// Breaks at spaces, so that long descriptions give narrow boxes.
std::string wrapped(const std::string& text) {
  constexpr std::size_t width = 26;
  std::string lines = abbreviated(printable(text), 120);
  std::size_t line_start = 0;
  for (std::size_t at = 0; (at = lines.find(' ', at)) != std::string::npos; ++at) {
    if (std::min(lines.find(' ', at + 1), lines.size()) - line_start > width) {
      lines[at] = '\n';
      line_start = at + 1;
    }
  }
  return lines;
}

std::string node_statement(const std::string& name, const std::string& label,
                           const Definition& subject, std::string_view style) {
  return fmt::format("{} [label={} tooltip={} {}];\n", name, dot_string(label),
                     dot_string(subject.id), style);
}

class MapDrawer {
public:
  explicit MapDrawer(const Framework& framework) : framework_(framework) {}

  [[nodiscard]] std::size_t number_of(const TransactionType& transaction) const {
    return &transaction - framework_.transactions.data() + 1;
  }

  /// Roles are boxes and transactions circles. A square marks the executor's end.
  [[nodiscard]] std::string interaction_map(bool linked) const {
    std::string dot;
    const auto role_node = [&](const Definition* role) {
      return fmt::format("role{}", role - framework_.plain.data());
    };
    for (const Definition& role : framework_.plain) {
      if (role.entity == "RoleType") {
        dot += node_statement(role_node(&role), wrapped(role.title()), role,
                              R"(style=filled fillcolor="#eef1f5" height=0.6)");
      }
    }
    for (const TransactionType& transaction : framework_.transactions) {
      const std::string node = fmt::format("transaction{}", number_of(transaction));
      const std::string link = fmt::format(R"( href="#flow{}")", number_of(transaction));
      dot += node_statement(node, wrapped(transaction.title()), transaction,
                            R"(shape=ellipse style=filled fillcolor="#e2f0d9")" +
                                (linked ? link : ""));
      dot += fmt::format("{0} -> {1} [arrowhead=none];\n{1} -> {2} [arrowhead=box arrowsize=1];\n",
                         role_node(transaction.initiator), node, role_node(transaction.executor));
    }
    return dot;
  }

  /// The steps of one transaction, and dashed those of others that they follow or lead to.
  [[nodiscard]] std::string flow(const TransactionType& transaction) const {
    std::string dot;
    std::set<const Step*> drawn;
    const auto node = [&](const Step* step) {
      std::string name =
          fmt::format("t{}s{}", number_of(transaction), step - framework_.steps.data());
      if (drawn.insert(step).second) {
        dot += step_statement(name, *step, step->transaction == &transaction);
      }
      return name;
    };
    for (const Step* step : transaction.steps) {
      const std::string name = node(step);
      if (step->previous.empty()) {
        dot += fmt::format("{0}start [shape=point width=0.14];\n{0}start -> {0};\n", name);
      }
      for (const Step* previous : step->previous) {
        if (previous->transaction != &transaction) {
          const std::string outside = node(previous);
          dot += fmt::format("{} -> {} [style=dashed];\n", outside, name);
        }
      }
      for (const Follower follower : step->followers) {
        const std::string next = node(follower.step);
        dot += fmt::format("{} -> {}{};\n", name, next,
                           follower.move == Move::reply ? "" : " [style=dashed]");
      }
    }
    return transaction.steps.empty() ? fmt::format("t{}none [shape=plain label=\"no messages\"];\n",
                                                   number_of(transaction))
                                     : dot;
  }

private:
  static std::string step_statement(const std::string& name, const Step& step, bool inside) {
    std::string label = wrapped(step.message->title());
    if (!inside) {
      return node_statement(name, label + "\n" + wrapped("in " + step.transaction->title()), step,
                            R"(style="rounded,dashed" fontcolor="#55626f")");
    }
    label += "\n" + wrapped("from " + step.sender()->title());
    if (step.phase != nullptr) {
      label += "\n" + wrapped("[" + step.phase->title() + "]");
    }
    return node_statement(name, label + (step.conditions.empty() ? "" : "\n(conditional)"), step,
                          fmt::format(R"(style="rounded,filled" fillcolor="{}" peripheries={})",
                                      step.to_executor ? initiator_colour : executor_colour,
                                      step.ends ? 2 : 1));
  }

  const Framework& framework_;
};

std::string digraph(std::string_view attributes, const std::string& body) {
  return fmt::format("digraph \"\" {{\n{}\n{}{}}}\n", attributes, graph_style, body);
}

std::string cluster(std::size_t number, const std::string& title, const std::string& body) {
  return fmt::format("subgraph cluster{} {{\nlabel={}; color=\"#ccd3dc\"; margin=14;\n{}}}\n",
                     number, dot_string(wrapped(title)), body);
}

} // namespace

std::string map_svg(Model framework) {
  const Framework definitions = read_framework(framework);
  definitions.require_complete();
  const MapDrawer drawer(definitions);
  std::string body = cluster(0, definitions.title, drawer.interaction_map(false));
  for (const TransactionType& transaction : definitions.transactions) {
    body += cluster(drawer.number_of(transaction), transaction.title(), drawer.flow(transaction));
  }
  return report::render_svg(digraph(R"(pack=24; packmode="array_lu1";)", body));
}

std::string map_html(Model framework) {
  const Framework definitions = read_framework(framework);
  definitions.require_complete();
  const MapDrawer drawer(definitions);
  std::vector<std::string> graphs{digraph("rankdir=LR; id=map;", drawer.interaction_map(true))};
  for (const TransactionType& transaction : definitions.transactions) {
    graphs.push_back(digraph(fmt::format("id=graph{};", graphs.size()), drawer.flow(transaction)));
  }
  const std::vector<std::string> pictures = report::render_svgs(graphs);

  std::vector<std::vector<std::string>> rows;
  std::string flows;
  for (const TransactionType& transaction : definitions.transactions) {
    const std::size_t number = drawer.number_of(transaction);
    const std::string title = escape_markup(transaction.title());
    const std::string initiator = escape_markup(transaction.initiator->title());
    const std::string executor = escape_markup(transaction.executor->title());
    rows.push_back({fmt::format("<a href=\"#flow{}\">{}</a>", number, title), initiator, executor,
                    escape_markup(transaction.result)});
    flows +=
        fmt::format("<h2 id=\"flow{}\">{}</h2>\n<p class=\"key\"><code>{}</code>: blue is from "
                    "the initiator, {}; orange from the executor, {}.</p>\n{}",
                    number, title, escape_markup(transaction.id), initiator, executor,
                    html::drawing(pictures.at(number)));
  }
  const std::string body =
      fmt::format(R"(<h1>{}</h1>
<h2>Interaction map</h2>
<p class="key">Boxes are roles and ovals transactions. A square marks the executor.</p>
{}
{}
<p class="key">In the flows below, a double border ends the transaction, and what is dashed opens
or belongs to another.</p>
{})",
                  escape_markup(definitions.title), html::drawing(pictures.front()),
                  html::table({"Transaction", "Initiator", "Executor", "Result"}, rows), flows);
  return html::page({.title_text = definitions.title, .main_html = body});
}

} // namespace expressdb::interaction
