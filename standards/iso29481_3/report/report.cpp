#include "core/text/text.hpp"
#include "report/html.hpp"
#include "standards/iso29481_3/idmxml/second_edition.hpp"
#include "standards/iso29481_3/report/bpmn.hpp"
#include "standards/iso29481_3/specification/components.hpp"

#include <expressdb/iso29481_3/idm.hpp>

#include <fmt/core.h>

namespace expressdb::idm {
namespace {

using namespace iso29481_3;
using html::fact;
using html::headed;
using html::table;
using html::text_in;
using html::wrap;
using Cells = std::vector<std::string>;

template <class Item, class Show>
auto each_shown(const std::vector<Item>& items, Show show) {
  std::vector<decltype(show(items.front()))> shown;
  for (const Item& item : items) {
    shown.push_back(show(item));
  }
  return shown;
}

template <class Handle, class Getter>
std::string text_of(const Handle& handle, Getter getter) {
  return escape_markup(std::optional<std::string>(given(handle, getter)).value_or(""));
}

std::string listed(Cells parts, std::string_view separator = ", ") {
  std::erase(parts, "");
  return join(parts, separator);
}

std::string figure(const std::string& source, const std::string& caption_html) {
  return wrap("figure", (source.empty() ? "" : fmt::format(R"(<img src="{}" alt="">)", source)) +
                            wrap("figcaption", caption_html));
}

std::string image_html(Image image) {
  const std::string embedded =
      html::embedded_source(image.mime_type().value_or(""), image.base64().value_or(""));
  const std::string caption = text_of(image, &Image::caption);
  const std::string path = text_of(image, &Image::file_path);
  return figure(embedded.empty() ? html::local_source(given(image, &Image::file_path)) : embedded,
                listed({caption, path == caption ? "" : path}, " · "));
}

std::string prose(const std::vector<Description>& descriptions) {
  std::string out;
  for (const Description& description : descriptions) {
    const std::string title = text_of(description, &Description::title);
    const std::string content = text_of(description, &Description::content);
    out += wrap("p", content.empty() ? title : listed({wrap("strong", title), content}, "\n"));
    out += listed(each_shown(given(description, &Description::images), image_html), "");
  }
  return out;
}

std::string short_title_of(Component component) {
  const auto identity = given(component, &Component::spec_id);
  const std::string title = given(identity, &SpecId::short_title);
  return title.empty() ? given(identity, &SpecId::full_title) : title;
}

std::string link_to(const std::optional<ExchangeRequirement>& requirement) {
  return requirement ? fmt::format(R"(<a href="#part-{}">{}</a>)", requirement->id(),
                                   escape_markup(short_title_of(*requirement)))
                     : "";
}

std::string system_html(const std::optional<Classification>& system) {
  return listed({text_of(system, &Classification::name), text_of(system, &Classification::version),
                 text_of(system, &Classification::publication_year)});
}

/// For a use, a construction entity or a local phase.
template <class Classified>
std::string classified_name(Classified item) {
  const std::string system = system_html(item.classification());
  return text_of(item, &Classified::name) + (system.empty() ? "" : " (" + system + ")");
}

std::string author_html(const std::optional<Author>& author) {
  Cells names = each_shown(given(author, &Author::persons), [](Person person) {
    const std::string affiliation = text_of(person, &Person::affiliation);
    return listed({text_of(person, &Person::first_name), text_of(person, &Person::middle_name),
                   text_of(person, &Person::last_name),
                   affiliation.empty() ? "" : '(' + affiliation + ')'},
                  " ");
  });
  for (const Organization& organization : given(author, &Author::organizations)) {
    names.push_back(text_of(organization, &Organization::name));
  }
  return listed(names);
}

std::string identity_html(Component component) {
  const auto identity = given(component, &Component::spec_id);
  const auto authoring = given(component, &Component::authoring);
  const auto publisher = given(authoring, &Authoring::publisher);
  const auto committee_name = [](Committee each) { return text_of(each, &Committee::name); };
  const auto change = [](ChangeLog entry) {
    return Cells{escape_markup(given(entry, &ChangeLog::change_date_time).substr(0, 10)),
                 author_html(given(entry, &ChangeLog::changed_by)),
                 text_of(entry, &ChangeLog::change_summary)};
  };
  const std::string facts = wrap(
      "dl",
      fact("Code", wrap("code", text_of(identity, &SpecId::idm_code))) +
          fact("Status", text_of(identity, &SpecId::document_status)) +
          fact("Version", text_of(identity, &SpecId::version)) +
          fact("GUID", wrap("code", text_of(identity, &SpecId::guid))) +
          fact("Authors", listed(each_shown(given(authoring, &Authoring::authors), author_html))) +
          fact("Committees",
               listed(each_shown(given(authoring, &Authoring::committees), committee_name))) +
          fact("Publisher", listed({text_of(publisher, &Publisher::name),
                                    text_of(publisher, &Publisher::location)})) +
          fact("Copyright", text_of(authoring, &Authoring::copyright)));
  const std::string history = table({"Date", "By", "Change"},
                                    each_shown(given(authoring, &Authoring::change_logs), change));
  const auto folded = [](std::string_view label, const std::string& content) {
    return content.empty() ? "" : wrap("details", text_in("summary", label) + content);
  };
  return component.as<Idm>() ? facts + folded("History", history)
                             : folded("Identity and history", facts + history);
}

std::string sub_actors_html(Actor actor) {
  return listed(each_shown(kept_elements(actor, "subActor"),
                           [](const Node& each) { return escape_markup(each["name"]); }));
}

std::string synonyms_html(InformationUnit unit) {
  const auto synonym = [](const Node& each) {
    const std::string language(each["xml:lang"]);
    return escape_markup(text_within(each) + (language.empty() ? "" : " (" + language + ')'));
  };
  return wrap("small", listed(each_shown(kept_elements(unit, "synonym"), synonym)));
}

std::string rule_images_html(BusinessRule rule) {
  std::string out;
  for (const Node& images : kept_elements(rule, "images")) {
    for (const Node& image : images.children) {
      out += figure(html::local_source(image["filePath"]), escape_markup(image["caption"]));
    }
  }
  return out;
}

std::string expression_html(const Node& expression) {
  const Node* language = expression.child("formalRuleLanguage");
  const bool has_markup = std::ranges::count_if(expression.children, &Node::is_element) > 1;
  return wrap(
      "div",
      text_in("code", has_markup ? "(in markup)" : text_within(expression)) +
          text_in("small", listed({std::string(language != nullptr ? (*language)["name"] : ""),
                                   std::string(expression["uri"])},
                                  " · ")));
}

/// Finds the names of information units or business rules by their ids.
template <class Named>
class NamesById {
public:
  explicit NamesById(Model model) {
    for (const Named each : model.all<Named>()) {
      all_[std::string(trim(given(each, &Named::id_)))].push_back(each);
    }
  }

  [[nodiscard]] std::string html(const std::optional<Named>& first, ErConstraint constraint,
                                 std::string_view element) const {
    Cells names{text_of(first, &Named::name)};
    // An id may recur in another part of the file, so the nearest is taken.
    const auto distance = [at = Instance(constraint).id()](Instance each) {
      return std::max(at, each.id()) - std::min(at, each.id());
    };
    for (const std::string& key : further_keys(constraint, element)) {
      const auto found = all_.find(key);
      names.push_back(found == all_.end()
                          ? escape_markup(key)
                          : text_of(std::ranges::min(found->second, {}, distance), &Named::name));
    }
    return listed(names);
  }

private:
  std::map<std::string, std::vector<Named>> all_;
};

std::string phases_html(UseCase use_case) {
  std::vector<Cells> rows;
  const auto add = [&](std::string name, ProjectPhase phase) {
    rows.push_back({std::move(name), prose(given(phase, &ProjectPhase::outcomes)),
                    prose(given(phase, &ProjectPhase::information_requirements)),
                    listed(each_shown(given(phase, &ProjectPhase::associated_ers), link_to))});
  };
  for (const auto& phase : given(use_case, &UseCase::standard_phases)) {
    const auto name = given(phase, &StandardProjectPhase::name);
    add(name ? to_lower(to_string(*name)) + " (ISO 22263)" : "", phase);
  }
  for (const auto& phase : given(use_case, &UseCase::local_phases)) {
    add(classified_name(phase), phase);
  }
  return table({"Phase", "Outcomes", "Information", "Exchange requirements"}, rows);
}

std::string use_case_html(UseCase use_case) {
  const auto all = [&](auto getter, auto show) {
    return each_shown(given(use_case, getter), show);
  };
  const auto described = [&](std::string_view heading, auto getter) {
    return headed(heading, prose(given(use_case, getter)));
  };
  const auto region = [](Region each) { return text_of(each, &Region::value); };
  const auto actor = [](Actor each) {
    return Cells{text_of(each, &Actor::name), sub_actors_html(each),
                 system_html(each.classification())};
  };
  const auto rule = [](BusinessRule each) {
    return Cells{text_of(each, &BusinessRule::name),
                 prose(given(each, &BusinessRule::proposition)) + rule_images_html(each)};
  };
  const auto citation = [](Citation each) {
    return wrap("li", text_of(each, &Citation::full_citation) +
                          (given(each, &Citation::basis_standard) == true ? " (basis)" : ""));
  };
  const auto property = [](UserDefinedProperty each) {
    return headed(given(each, &UserDefinedProperty::name),
                  prose(given(each, &UserDefinedProperty::descriptions)));
  };
  const std::string facts =
      fact("Uses", listed(all(&UseCase::uses, classified_name<InformationUse>))) +
      fact("Regions", listed(all(&UseCase::regions, region))) +
      fact("Language", text_of(use_case, &UseCase::language)) +
      fact("Applies to",
           listed(all(&UseCase::construction_entities, classified_name<ConstructionEntity>))) +
      fact("Scope keywords", listed(all(&UseCase::scope_keywords, escape_markup))) +
      fact("Benefit keywords", listed(all(&UseCase::benefit_keywords, escape_markup)));
  return wrap("dl", facts) + described("Summary", &UseCase::summary) +
         described("Aim and scope", &UseCase::aim_and_scope) +
         headed("Actors",
                table({"Role", "Sub-actors", "Classification"}, all(&UseCase::actors, actor))) +
         headed("Project phases", phases_html(use_case)) +
         headed("Business rules",
                table({"Rule", "Proposition"}, all(&UseCase::business_rules, rule))) +
         described("Benefits", &UseCase::benefits) +
         described("Limitations", &UseCase::limitations) +
         described("Required resources", &UseCase::required_resources) +
         described("Required competencies", &UseCase::required_competencies) +
         listed(all(&UseCase::properties, property), "") +
         headed("References", wrap("ul", listed(all(&UseCase::citations, citation), "")));
}

/// `links` has a row for each data object or message: its id, and its exchange requirement.
std::string map_html(std::string_view kind, DiagramMap map, std::string_view link_heading = {},
                     std::vector<Cells> links = {}) {
  const auto diagram = given(map, &DiagramMap::diagram);
  const auto content = given(diagram, &Diagram::content);
  BpmnPicture picture = content ? draw_bpmn(*content) : BpmnPicture();
  for (Cells& link : links) {
    const std::string& name = picture.names[link.front()];
    link.front() = name.empty() ? text_in("code", link.front()) : escape_markup(name);
  }
  const std::string image = given(diagram, &Diagram::image_file_path).value_or("");
  return text_in("h3", listed({std::string(kind), given(diagram, &Diagram::name)}, ": ")) +
         picture.svg +
         figure(html::local_source(image), listed({text_of(diagram, &Diagram::notation),
                                                   text_of(diagram, &Diagram::diagram_file_path)},
                                                  " · ")) +
         prose(given(diagram, &Diagram::descriptions)) +
         (links.empty() ? "" : table({link_heading, "Exchange requirement"}, links));
}

std::string correspondence_html(Correspondence each) {
  return wrap("div", wrap("code", text_of(each, &Correspondence::name)) +
                         wrap("small", text_of(each, &Correspondence::basis)) +
                         prose(given(each, &Correspondence::descriptions)));
}

class ReportWriter {
public:
  explicit ReportWriter(Model model) : unit_names_(model), rule_names_(model) {}

  std::string write(Component outermost) {
    add_component(outermost, 0);
    return html::page({.title_text = short_title_of(outermost),
                       .guide_html = wrap("nav", contents_),
                       .main_html = main_});
  }

private:
  void add_component(Component component, std::size_t depth) {
    descent_.enter(component, depth);
    const auto add_all = [&](const auto& parts) {
      for (const auto& part : parts) {
        add_component(part, depth + 1);
      }
    };
    if (const auto whole = component.as<Idm>()) {
      open_section(component, "Information delivery manual", depth);
      if (const auto use_case = given(*whole, &Idm::use_case)) {
        add_component(*use_case, depth + 1);
      }
      add_all(given(*whole, &Idm::context_maps));
      add_all(given(*whole, &Idm::requirements));
      add_all(given(*whole, &Idm::sub_idms));
    } else if (const auto use_case = component.as<UseCase>()) {
      open_section(component, "Use case", depth);
      main_ += use_case_html(*use_case);
      add_all(given(*use_case, &UseCase::sub_use_cases));
    } else if (const auto context = component.as<BusinessContextMap>()) {
      open_section(component, "Business context map", depth);
      add_maps(*context);
      add_all(given(*context, &BusinessContextMap::sub_maps));
    } else if (const auto requirement = component.as<ExchangeRequirement>()) {
      open_section(component, "Exchange requirement", depth);
      add_requirement(*requirement);
      add_all(given(*requirement, &ExchangeRequirement::sub_requirements));
    }
    main_ += "</section>\n";
  }

  void open_section(Component component, std::string_view kind, std::size_t depth) {
    const auto identity = given(component, &Component::spec_id);
    const std::string short_title = short_title_of(component);
    const std::string full_title = given(identity, &SpecId::full_title);
    const bool is_requirement = component.as<ExchangeRequirement>().has_value();
    contents_ +=
        fmt::format(R"(<a href="#part-{}" style="margin-left:{}em">{}{}</a>)"
                    "\n",
                    component.id(), depth, text_in("small", kind), escape_markup(short_title));
    main_ += fmt::format(R"(<section id="part-{}"{}>)", component.id(),
                         is_requirement ? R"( class="er")" : "") +
             text_in("p", kind, "kind") +
             text_in(depth == 0 ? "h1" : "h2",
                     depth == 0 && !full_title.empty() ? full_title : short_title) +
             (depth == 0 || full_title == short_title ? "" : text_in("p", full_title)) +
             wrap("p", text_of(identity, &SpecId::sub_title)) + identity_html(component) + '\n';
  }

  void add_maps(BusinessContextMap context) {
    for (const ProcessMap& map : given(context, &BusinessContextMap::process_maps)) {
      add_process_map(map, 0);
    }
    const auto message = [](MessageAndEr each) {
      return Cells{given(each, &MessageAndEr::associated_message),
                   link_to(given(each, &MessageAndEr::associated_er))};
    };
    for (const InteractionMap& map : given(context, &BusinessContextMap::interaction_maps)) {
      main_ += map_html("Interaction map", map);
      for (const TransactionMap& transaction : given(map, &InteractionMap::transaction_maps)) {
        main_ += map_html("Transaction map", transaction, "Message",
                          each_shown(given(transaction, &TransactionMap::messages), message));
      }
    }
  }

  void add_process_map(ProcessMap map, std::size_t depth) {
    descent_.enter(map, depth);
    const auto data_object = [](DataObjectAndEr each) {
      return Cells{given(each, &DataObjectAndEr::associated_data_object),
                   link_to(given(each, &DataObjectAndEr::associated_er))};
    };
    main_ += map_html(depth == 0 ? "Process map" : "Subprocess", map, "Data object",
                      each_shown(given(map, &ProcessMap::data_objects), data_object));
    for (const ProcessMap& inner : given(map, &ProcessMap::sub_maps)) {
      add_process_map(inner, depth + 1);
    }
  }

  void add_requirement(ExchangeRequirement requirement) {
    std::vector<Cells> units;
    add_units(units, given(requirement, &ExchangeRequirement::units), 0);
    const auto constraint = [&](ErConstraint each) {
      return Cells{
          unit_names_.html(each.associated_information_unit(), each, "associatedInformationUnit"),
          prose(given(each, &ErConstraint::descriptions)) +
              listed(each_shown(kept_elements(each, "expression"), expression_html), ""),
          rule_names_.html(each.associated_business_rule(), each, "associatedBusinessRule")};
    };
    const auto constraints = given(requirement, &ExchangeRequirement::constraints);
    const auto views = given(requirement, &ExchangeRequirement::mvds);
    main_ +=
        prose(given(requirement, &ExchangeRequirement::descriptions)) +
        table({"Information unit", "Type", "Need", "Definition", "Examples", "Maps to"}, units) +
        headed("Constraints", table({"Information unit", "Constraint", "Business rule"},
                                    each_shown(constraints, constraint))) +
        headed("Model views", listed(each_shown(views, correspondence_html), ""));
  }

  void add_units(std::vector<Cells>& rows, const std::vector<InformationUnit>& units,
                 std::size_t depth) {
    for (const InformationUnit& unit : units) {
      descent_.enter(unit, depth);
      const auto is_mandatory = given(unit, &InformationUnit::is_mandatory);
      const auto elements = given(unit, &InformationUnit::external_elements);
      rows.push_back(
          {fmt::format(R"(<div style="margin-left:{}em">{}</div>)", depth,
                       wrap(depth == 0 ? "strong" : "span", text_of(unit, &InformationUnit::name)) +
                           synonyms_html(unit)),
           text_of(unit, &InformationUnit::data_type),
           !is_mandatory ? "" : (*is_mandatory ? "mandatory" : "optional"),
           wrap("p", text_of(unit, &InformationUnit::definition)) +
               prose(unit.descriptions().value_or(std::vector<Description>())),
           prose(given(unit, &InformationUnit::examples)),
           listed(each_shown(elements, correspondence_html), "")});
      add_units(rows, given(unit, &InformationUnit::sub_units), depth + 1);
    }
  }

  NamesById<InformationUnit> unit_names_;
  NamesById<BusinessRule> rule_names_;
  Descent descent_;
  std::string contents_;
  std::string main_;
};

} // namespace

std::string report(Model model) {
  return ReportWriter(model).write(outermost_component(model));
}

} // namespace expressdb::idm
