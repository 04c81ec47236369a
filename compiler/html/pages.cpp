#include "compiler/html/pages.hpp"

#include "core/text/text.hpp"
#include "report/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb::compiler {
namespace {

constexpr std::string_view site_links = R"html(<link rel="stylesheet" href="style.css">
<script src="search.js" defer></script>)html";

constexpr std::string_view site_header = R"html(<header>
<a href="index.html">{}</a>
<form action="index.html" role="search">
<input name="q" type="search" placeholder="Search names (press /)" aria-label="Search" autocomplete="off">
</form>
</header>
<ul id="results" hidden></ul>
)html";

std::string whole_page(const Schema& schema, std::string_view title, std::string_view subtitle,
                       std::string_view remark, const std::string& body) {
  return html::page(
      {title, site_links, fmt::format(site_header, escape_markup(schema.name)),
       fmt::format("<h1>{} <small>{}</small></h1>\n{}{}", escape_markup(title),
                   escape_markup(subtitle), html::text_in("p", remark, "remark"), body)});
}

std::string section(std::string_view heading, const std::string& content) {
  return content.empty() ? "" : fmt::format("<h2>{}</h2>\n{}\n", heading, content);
}

std::string name_list(const std::vector<std::string>& items) {
  return items.empty() ? ""
                       : "<ul class=\"names\">\n<li>" + join(items, "</li>\n<li>") + "</li>\n</ul>";
}

std::string table(std::string_view headings, const std::string& rows) {
  return rows.empty() ? ""
                      : fmt::format("<div class=\"wide\"><table>\n<tr>{}</tr>\n{}</table></div>",
                                    headings, rows);
}

std::string defect_note(const std::string& defect) {
  return defect.empty() ? ""
                        : fmt::format("<p class=\"defect\">Cannot be evaluated: {}</p>",
                                      escape_markup(defect));
}

std::string expression_html(const Site& site, const Expression& expression) {
  return "<code>" + site.code(expression.text) + "</code>" + defect_note(expression.defect);
}

std::vector<std::string> entity_links(const Site& site, std::span<const EntityId> entities) {
  std::vector<std::string> links;
  for (const EntityId entity : entities) {
    links.push_back(site.link({true, entity}));
  }
  return links;
}

std::string rule_row(const Site& site, NamedType owner, std::string_view label,
                     const std::string& content) {
  return fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td></tr>\n", escape_markup(label), content,
                     site.link(owner));
}

std::string where_rows(const Site& site, NamedType owner, const std::vector<WhereRule>& rules) {
  std::string rows;
  for (const WhereRule& rule : rules) {
    rows += rule_row(site, owner, rule.label, expression_html(site, rule.condition));
  }
  return rows;
}

std::string rules_section(const std::string& rows) {
  return section("Rules", table("<th>Label</th><th>Rule</th><th>Declared in</th>", rows));
}

std::string attribute_row(const Site& site, Member member, const std::string& position) {
  const Schema& schema = site.schema();
  const Attribute& attribute = schema.attributes[member.effective];
  const Attribute& first = schema.attributes[member.original];
  std::string type = fmt::format("<code>{}{}</code>", attribute.optional ? "OPTIONAL " : "",
                                 site.type(attribute.type));
  if (attribute.inverts != no_id) {
    type += " <code>FOR " + escape_markup(schema.attributes[attribute.inverts].name) + "</code>";
  } else if (attribute.kind == AttributeKind::derived) {
    type += " <code>:=</code> " + expression_html(site, attribute.derivation);
  }
  const std::string& remark = attribute.remark.empty() ? first.remark : attribute.remark;
  if (!remark.empty()) {
    type += "<p class=\"remark\">" + escape_markup(remark) + "</p>";
  }
  std::string owner = site.link({true, first.owner});
  if (member.effective != member.original) {
    owner += "<br><small>redeclared in " + site.link({true, attribute.owner}) + "</small>";
  }
  return fmt::format("<tr id=\"{0}\">{1}<td><b>{0}</b></td><td>{2}</td><td>{3}</td></tr>\n",
                     escape_markup(attribute.name), position, type, owner);
}

std::string attribute_sections(const Site& site, EntityId id) {
  const Schema& schema = site.schema();
  std::map<AttributeKind, std::string> rows;
  std::size_t slot = 0;
  for (const Member member : schema.members(id)) {
    const AttributeKind kind = schema.attributes[member.original].kind;
    const bool starred = schema.attributes[member.effective].kind == AttributeKind::derived;
    rows[kind] += attribute_row(
        site, member,
        kind != AttributeKind::stored
            ? ""
            : fmt::format("<td>{}{}</td>", ++slot,
                          starred ? R"( <abbr title="Derived here: written *">*</abbr>)" : ""));
  }
  const std::string headings = "<th>Name</th><th>Type</th><th>Declared in</th>";
  return section("Attributes in Part 21 order",
                 table("<th>#</th>" + headings, rows[AttributeKind::stored])) +
         section("Derived attributes", table(headings, rows[AttributeKind::derived])) +
         section("Inverse attributes", table(headings, rows[AttributeKind::inverse]));
}

std::string supertype_text(const Site& site, const SupertypeExpression& expression) {
  using Kind = SupertypeExpression::Kind;
  if (expression.kind == Kind::entity) {
    return site.link({true, expression.entity});
  }
  std::vector<std::string> operands;
  for (const SupertypeExpression& operand : expression.operands) {
    operands.push_back(supertype_text(site, operand));
  }
  return expression.kind == Kind::one_of
             ? "ONEOF (" + join(operands, ", ") + ")"
             : "(" + join(operands, expression.kind == Kind::all_of ? " AND " : " ANDOR ") + ")";
}

std::string constraint_rows(const Site& site, EntityId id) {
  std::string rows;
  for (const SubtypeConstraint& constraint : site.schema().subtype_constraints) {
    if (constraint.supertype != id) {
      continue;
    }
    const auto add = [&](const std::string& text) {
      rows += rule_row(site, {true, id}, constraint.name, "<code>" + text + "</code>");
    };
    if (constraint.expression.entity != no_id || !constraint.expression.operands.empty()) {
      add("SUPERTYPE OF " + supertype_text(site, constraint.expression));
    }
    if (!constraint.total_over.empty()) {
      add("TOTAL_OVER (" + join(entity_links(site, constraint.total_over), ", ") + ")");
    }
  }
  return rows;
}

std::string entity_rule_rows(const Site& site, EntityId id) {
  const Schema& schema = site.schema();
  std::string rows;
  for (const EntityId owner : schema.entities[id].lineage) {
    for (const UniqueRule& rule : schema.entities[owner].unique_rules) {
      std::vector<std::string> names;
      for (const AttributeId attribute : rule.attributes) {
        names.push_back(escape_markup(schema.attributes[attribute].name));
      }
      rows += rule_row(site, {true, owner}, rule.label,
                       "<code>UNIQUE " + join(names, ", ") + "</code>");
    }
    rows += where_rows(site, {true, owner}, schema.entities[owner].where_rules);
  }
  return rows + constraint_rows(site, id);
}

std::string entity_body(const Site& site, EntityId id, std::string_view diagram) {
  const Entity& entity = site.schema().entities[id];
  const std::span ancestors = std::span(entity.lineage).first(entity.lineage.size() - 1);
  std::vector<std::string> supertypes;
  std::string users = name_list(site.users({true, id}));
  for (const EntityId ancestor : ancestors) {
    const std::string link = site.link({true, ancestor});
    const bool direct = std::ranges::find(entity.supertypes, ancestor) != entity.supertypes.end();
    supertypes.push_back(direct ? "<b>" + link + "</b>" : link);
    if (const std::size_t count = site.users({true, ancestor}).size(); count > 0) {
      users += fmt::format("\n<p>As {}: {}</p>", link, counted(count, "use"));
    }
  }
  return section("Supertypes",
                 supertypes.empty() ? "" : "<p>" + join(supertypes, " &middot; ") + "</p>") +
         section("Subtypes", name_list(entity_links(site, entity.subtypes))) +
         attribute_sections(site, id) + rules_section(entity_rule_rows(site, id)) +
         section("Diagram", html::drawing(diagram)) + section("Used by", users);
}

std::string type_body(const Site& site, DefinedTypeId id) {
  const DefinedType& type = site.schema().defined_types[id];
  std::vector<std::string> choices;
  for (const std::string& item : type.items) {
    choices.push_back(escape_markup(item));
  }
  for (const TypeId alternative : type.alternatives) {
    choices.push_back(site.type(alternative));
  }
  const std::string definition =
      fmt::format("<p><code>{}{}{}{}</code></p>\n", type.extensible ? "EXTENSIBLE " : "",
                  type.generic_entity ? "GENERIC_ENTITY " : "", site.type(type.underlying),
                  type.based_on == no_id ? "" : " BASED_ON " + site.link({false, type.based_on}));
  return section("Definition", definition + name_list(choices)) +
         rules_section(where_rows(site, {false, id}, type.where_rules)) +
         section("Used by", name_list(site.users({false, id})));
}

std::string algorithm_body(const Site& site, const Algorithm& algorithm) {
  const std::string_view text = site.text_of(algorithm);
  return defect_note(algorithm.defect) +
         (text.empty() ? "<p>It is declared under another name in its own schema.</p>\n"
                       : "<pre>" + site.code(text) + ";</pre>\n");
}

} // namespace

std::string declaration_page(const Site& site, const Page& page, std::string_view diagram) {
  const Schema& schema = site.schema();
  std::string subtitle(page.kind);
  std::string body;
  if (page.kind == "entity") {
    subtitle.insert(0, schema.entities[page.id].is_abstract ? "abstract " : "");
    body = entity_body(site, page.id, diagram);
  } else if (page.kind == "type") {
    body = type_body(site, page.id);
  } else if (page.kind == "constant") {
    const Constant& constant = schema.constants[page.id];
    body = fmt::format("<div><code>{} :=</code> {}</div>\n", site.type(constant.type),
                       expression_html(site, constant.value));
  } else {
    body = algorithm_body(site, schema.algorithms[page.id]);
  }
  if (page.declaration->origin != 0) {
    subtitle += " from " + schema.schema_names.at(page.declaration->origin);
  }
  return whole_page(schema, page.declaration->name, subtitle, page.declaration->remark, body);
}

std::string index_page(const Site& site) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> groups{
      {{"entity", "Entities"},
       {"type", "Types"},
       {"rule", "Rules"},
       {"function", "Functions"},
       {"procedure", "Procedures"},
       {"constant", "Constants"}}};
  std::vector<std::string> contents;
  std::string body;
  for (const auto& [kind, heading] : groups) {
    std::vector<std::string> links;
    for (const Page& page : site.pages()) {
      if (page.kind == kind) {
        links.push_back(Site::link(page));
      }
    }
    // A link begins with its file's name, which is the name in lower case.
    std::ranges::sort(links);
    if (!links.empty()) {
      contents.push_back(fmt::format(R"(<a href="#{}">{}</a> {})", kind, heading, links.size()));
      body += fmt::format("<h2 id=\"{}\">{}</h2>\n{}\n", kind, heading, name_list(links));
    }
  }
  const Schema& schema = site.schema();
  return whole_page(schema, schema.name, "schema " + schema.version, schema.remark,
                    "<nav>" + join(contents, " &middot; ") + "</nav>\n" + body);
}

} // namespace expressdb::compiler
