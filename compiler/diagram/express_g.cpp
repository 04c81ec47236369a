#include "compiler/diagram/express_g.hpp"

#include "core/text/text.hpp"
#include "report/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace expressdb::compiler {
namespace {

using report::dot_string;

constexpr std::string_view graph_template = R"(digraph {name} {{
graph [rankdir=LR, nodesep=0.16, ranksep=0.45, pad=0.15, nslimit=20, fontname="Helvetica"];
node [shape=plain, fontname="Helvetica", fontsize=11];
edge [arrowhead=odot, arrowsize=0.8, color="#333333"];
{body}}}
)";

constexpr std::string_view subtype_line = "penwidth=2.6, weight=4";

enum class Bar : std::uint8_t { none, left, right };

struct BoxStyle {
  bool dashed = false;
  Bar bar = Bar::none;
  std::string_view fill = "#ffffff";
  /// Grey says that the lines which leave the box are not drawn.
  std::string_view ink = "#000000";
};

std::string box_label(std::string_view text, const BoxStyle& style) {
  const std::string_view line = style.dashed ? R"( style="dashed")" : "";
  const auto bar = [&](Bar side, char towards_text) {
    return style.bar != side ? ""
                             : fmt::format(R"(<td border="1" sides="{}" width="6" )"
                                           R"(cellpadding="0"{}></td>)",
                                           towards_text, line);
  };
  return fmt::format(R"(<<table border="1" cellborder="0" cellspacing="0" cellpadding="5" )"
                     R"(bgcolor="{0}" color="{1}"{2}><tr>{3}<td><font color="{1}">{4}</font></td>)"
                     R"({5}</tr></table>>)",
                     style.fill, style.ink, line, bar(Bar::left, 'R'), escape_markup(text),
                     bar(Bar::right, 'L'));
}

/// ` L[1:?] S[2:2]` for `LIST [1:?] OF SET [2:2] OF x`.
std::string aggregate_marks(const Schema& schema, TypeId id) {
  const auto bound = [](const Bound& given, const char* otherwise) {
    if (given.value) {
      return std::to_string(*given.value);
    }
    return given.expression.text.empty() ? otherwise : abbreviated(given.expression.text, 24);
  };
  std::string marks;
  for (; schema.types[id].is_aggregate(); id = schema.types[id].target) {
    const Type& type = schema.types[id];
    marks += fmt::format(" {}[{}:{}]", schema.describe(id).front(), bound(type.lower, "0"),
                         bound(type.upper, "?"));
  }
  return marks;
}

bool is_in_unique_rule(const Entity& entity, AttributeId first) {
  return std::ranges::any_of(entity.unique_rules, [&](const UniqueRule& rule) {
    return std::ranges::find(rule.attributes, first) != rule.attributes.end();
  });
}

class DiagramWriter {
public:
  DiagramWriter(const Schema& schema, const DiagramScope& scope) : schema_(schema), scope_(scope) {}

  Diagram write() {
    for (const NamedType type : choose_boxes()) {
      const bool is_open = distances_[type] < std::max<std::size_t>(scope_.depth, 1);
      add_box(type, is_open);
      if (type.is_entity) {
        add_subtypes(type.id, is_open);
      }
      if (is_open && type.is_entity) {
        add_attributes(type.id);
      } else if (is_open) {
        add_definition(type.id);
      }
    }
    return {fmt::format(graph_template, fmt::arg("name", dot_string(schema_.name)),
                        fmt::arg("body", body_)),
            line_count_};
  }

private:
  static std::string node_of(NamedType type) {
    return fmt::format("{}{}", type.is_entity ? 'e' : 't', type.id);
  }

  /// The types that the lines of a defined type lead to.
  [[nodiscard]] std::vector<TypeId> definition_of(DefinedTypeId id) const {
    const DefinedType& type = schema_.defined_types[id];
    const TypeKind kind = kind_of(schema_, type);
    return kind == TypeKind::select || kind == TypeKind::enumeration ? type.alternatives
                                                                     : std::vector{type.underlying};
  }

  [[nodiscard]] std::vector<NamedType> neighbours(NamedType of) const {
    std::vector<NamedType> found;
    std::vector<TypeId> targets;
    if (of.is_entity) {
      const Entity& entity = schema_.entities[of.id];
      for (const EntityId supertype : entity.supertypes) {
        found.push_back({true, supertype});
      }
      for (const EntityId subtype :
           std::span(entity.subtypes)
               .first(std::min(entity.subtypes.size(), scope_.max_subtypes))) {
        found.push_back({true, subtype});
      }
      for (const AttributeId attribute : entity.attributes) {
        targets.push_back(schema_.attributes[attribute].type);
      }
    } else {
      targets = definition_of(of.id);
    }
    for (const TypeId target : targets) {
      if (const std::optional<NamedType> named = named_within(schema_, target)) {
        found.push_back(*named);
      }
    }
    return found;
  }

  std::vector<NamedType> choose_boxes() {
    std::vector<NamedType> boxes;
    const auto reach = [&](const std::vector<NamedType>& types, std::size_t distance) {
      for (const NamedType type : types) {
        if (distances_.emplace(type, distance).second) {
          boxes.push_back(type);
        }
      }
    };
    reach(scope_.centres.empty() ? named_types(schema_) : scope_.centres, 0);
    for (std::size_t next = 0; next < boxes.size() && distances_[boxes[next]] < scope_.depth;
         ++next) {
      reach(neighbours(boxes[next]), distances_[boxes[next]] + 1);
    }
    return boxes;
  }

  void add_box(NamedType type, bool is_open) {
    const std::string& name = declaration_of(schema_, type).name;
    BoxStyle style{.ink = is_open ? "#000000" : "#666666"};
    std::string marks;
    if (type.is_entity) {
      const Entity& entity = schema_.entities[type.id];
      marks = std::string(entity.where_rules.empty() && entity.unique_rules.empty() ? "" : "*") +
              (entity.is_abstract ? "(ABS) " : "");
      style.fill = "#eef3fa";
    } else {
      const DefinedType& defined = schema_.defined_types[type.id];
      const TypeKind kind = kind_of(schema_, defined);
      marks =
          std::string(defined.where_rules.empty() ? "" : "*") + (defined.extensible ? "(EX) " : "");
      style.dashed = true;
      style.bar = kind == TypeKind::select        ? Bar::left
                  : kind == TypeKind::enumeration ? Bar::right
                                                  : Bar::none;
    }
    if (!scope_.centres.empty() && distances_[type] == 0) {
      style.fill = "#fff3c4";
    }
    body_ +=
        fmt::format("{} [label={}, tooltip={}{}];\n", node_of(type), box_label(marks + name, style),
                    dot_string(name), scope_.link ? ", href=" + dot_string(scope_.link(type)) : "");
  }

  std::string add_unnamed_node(std::string_view attributes) {
    std::string node = fmt::format("n{}", ++unnamed_count_);
    body_ += fmt::format("{} [{}];\n", node, attributes);
    return node;
  }

  /// A label is a node within its line: Graphviz often puts an edge's label nearer to another.
  void add_line(std::string from, const std::string& to, std::string_view label,
                std::string_view style) {
    if (!label.empty()) {
      const std::string middle =
          add_unnamed_node("shape=plaintext, fontsize=9, width=0, height=0, margin=0.03, label=" +
                           dot_string(label));
      body_ += fmt::format("{} -> {} [arrowhead=none {}];\n", from, middle, style);
      from = middle;
    }
    body_ += fmt::format("{} -> {} [{}];\n", from, to, style);
    ++line_count_;
  }

  /// Each use of a simple type gets a box of its own, or all lines would cross to reach it.
  void add_line_to_type(NamedType from, TypeId type, const std::string& name, bool dashed) {
    const std::optional<NamedType> named = named_within(schema_, type);
    if (named && !distances_.contains(*named)) {
      return;
    }
    const std::string to =
        named ? node_of(*named)
              : add_unnamed_node("label=" + box_label(schema_.describe(innermost(schema_, type)),
                                                      {.bar = Bar::right}));
    add_line(node_of(from), to, trim(name + aggregate_marks(schema_, type)),
             dashed ? "style=dashed" : "");
  }

  void add_attributes(EntityId id) {
    const Entity& entity = schema_.entities[id];
    for (const AttributeId attribute_id : entity.attributes) {
      const Attribute& attribute = schema_.attributes[attribute_id];
      const std::string label = fmt::format(
          "{}{}{}{}", is_in_unique_rule(entity, schema_.original(attribute_id)) ? "*" : "",
          attribute.redeclares == no_id ? "" : "(RT) ",
          attribute.kind == AttributeKind::derived   ? "(DER) "
          : attribute.kind == AttributeKind::inverse ? "(INV) "
                                                     : "",
          attribute.name);
      add_line_to_type({true, id}, attribute.type, label, attribute.optional);
    }
  }

  void add_definition(DefinedTypeId id) {
    for (const TypeId target : definition_of(id)) {
      add_line_to_type({false, id}, target, {}, false);
    }
    const NamedType base{false, schema_.defined_types[id].based_on};
    if (distances_.contains(base)) {
      add_line(node_of(base), node_of({false, id}), "BASED_ON", subtype_line);
    }
  }

  [[nodiscard]] std::size_t count_shown(const SupertypeExpression& expression) const {
    if (expression.kind == SupertypeExpression::Kind::entity) {
      return distances_.count({true, expression.entity});
    }
    return static_cast<std::size_t>(std::ranges::count_if(
        expression.operands, [&](const auto& operand) { return count_shown(operand) > 0; }));
  }

  /// ONEOF is a fork marked `1`, AND one marked `&`, and ANDOR one with no mark.
  void add_branches(const std::string& from, const SupertypeExpression& expression, bool in_fork,
                    std::set<EntityId>& joined) {
    using Kind = SupertypeExpression::Kind;
    const std::size_t shown = count_shown(expression);
    if (expression.kind == Kind::entity && shown > 0) {
      add_line(from, node_of({true, expression.entity}), {}, subtype_line);
      joined.insert(expression.entity);
    }
    const bool forks = shown > 1 && (in_fork || expression.kind != Kind::and_or);
    std::string fork = from;
    if (forks) {
      const char* mark = expression.kind == Kind::one_of   ? "1"
                         : expression.kind == Kind::all_of ? "&"
                                                           : "";
      fork = add_unnamed_node("shape=circle, style=bold, fixedsize=true, width=0.22, label=" +
                              dot_string(mark));
      add_line(from, fork, {}, fmt::format("{}, arrowhead=none", subtype_line));
    }
    for (const SupertypeExpression& operand : expression.operands) {
      add_branches(fork, operand, in_fork || forks, joined);
    }
  }

  void add_subtypes(EntityId id, bool is_open) {
    const std::string node = node_of({true, id});
    std::set<EntityId> joined;
    for (const SubtypeConstraint& constraint : schema_.subtype_constraints) {
      if (constraint.supertype == id && is_open) {
        add_branches(node, constraint.expression, false, joined);
      }
    }
    std::size_t left_out = 0;
    for (const EntityId subtype : schema_.entities[id].subtypes) {
      if (!distances_.contains({true, subtype})) {
        ++left_out;
      } else if (!joined.contains(subtype)) {
        add_line(node, node_of({true, subtype}), {}, subtype_line);
      }
    }
    if (left_out > 0 && distances_[{true, id}] < scope_.depth) {
      const std::string text = " " + counted(left_out, "more subtype");
      add_line(node, add_unnamed_node("label=" + dot_string(text)), {}, subtype_line);
    }
  }

  const Schema& schema_;
  const DiagramScope& scope_;
  std::map<NamedType, std::size_t> distances_;
  std::string body_;
  std::size_t line_count_ = 0;
  std::size_t unnamed_count_ = 0;
};

} // namespace

Diagram express_g(const Schema& schema, const DiagramScope& scope) {
  return DiagramWriter(schema, scope).write();
}

} // namespace expressdb::compiler
