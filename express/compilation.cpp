#include "express/compilation.hpp"

#include "express/resolve/resolve.hpp"
#include "express/syntax/recovery.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

using Modules = std::vector<const Module*>;

/// The module, then all that it interfaces, directly or not.
Modules with_interfaced(const Module& root) {
  Modules all{&root};
  std::set<const Module*> seen{&root, nullptr};
  for (std::size_t next = 0; next < all.size(); ++next) {
    for (const Module::Interface& interface : all[next]->interfaces) {
      if (seen.insert(interface.from).second) {
        all.push_back(interface.from);
      }
    }
  }
  return all;
}

/// For each schema with what it interfaces, the largest first, unless an earlier group has it.
std::vector<Modules> covering_groups(const Modules& roots) {
  std::vector<Modules> groups;
  for (const Module* root : roots) {
    groups.push_back(with_interfaced(*root));
  }
  std::ranges::stable_sort(groups, {}, [](const Modules& group) { return -std::ssize(group); });
  std::set<const Module*> covered;
  std::vector<Modules> needed;
  for (Modules& group : groups) {
    if (!covered.contains(group.front())) {
      covered.insert(group.begin(), group.end());
      needed.push_back(std::move(group));
    }
  }
  return needed;
}

SchemaSummary summary_of(const Module& module) {
  SchemaSummary summary{std::string(module.name())};
  for (const std::uint32_t item : module.syntax->items) {
    const Rule rule = module.head.tree().nodes[item].rule;
    summary.entities += rule == Rule::entity_declaration ? 1 : 0;
    summary.types += rule == Rule::type_declaration ? 1 : 0;
    summary.functions += rule == Rule::function_declaration ? 1 : 0;
    summary.rules += rule == Rule::rule_declaration ? 1 : 0;
  }
  return summary;
}

} // namespace

Compilation::Compilation(const std::vector<SchemaFile>& files, InterfaceFinder finder)
    : finder_(std::move(finder)) {
  for (const SchemaFile& file : files) {
    add(file);
  }
  given_ = modules_.size();
  // Connecting a module may add more.
  for (std::size_t next = 0; next < modules_.size();) {
    connect(modules_[next++]);
  }
}

void Compilation::add(const SchemaFile& file) {
  FileSyntax& tree = trees_.emplace_back(SourceText(file.name, file.bytes));
  if (const auto offset = tree.source.first_guessed_character()) {
    reporter_.report(Problem::legacy_encoding, {&tree.source, *offset, 1},
                     "the file is not Unicode, and is read as Windows-1252",
                     "if its letters look wrong here, save it as UTF-8");
  }
  if (tree.source.was_padded()) {
    const auto end = static_cast<std::uint32_t>(tree.source.text().size());
    reporter_.report(Problem::file_padding, {&tree.source, end, 0},
                     "the file ends in NUL bytes, which are left out");
  }
  parse_file(tree, reporter_);
  NameMap<Syntax> names;
  for (const SchemaSyntax& schema : tree.schemas) {
    const Module& module = modules_.emplace_back(Module{{&tree, schema.head}, &schema});
    if (const auto [first, is_new] = names.emplace(module.name(), module.head.first()); !is_new) {
      reporter_.report(Problem::duplicate_declaration, module.head.first().span(),
                       fmt::format("the file already has a schema '{}'", module.name()),
                       "the first is here", first->second.span());
    }
  }
}

Modules Compilation::find_modules(std::string_view name, const Module& user) const {
  const std::filesystem::path file = user.head.tree().source.name();
  Modules best;
  int best_rank = 0;
  for (const Module& module : modules_) {
    if (same_name(module.name(), name)) {
      const std::filesystem::path other = module.head.tree().source.name();
      const int rank = other == file ? 3 : other.parent_path() == file.parent_path() ? 2 : 1;
      best.resize(rank > best_rank ? 0 : best.size());
      best_rank = std::max(rank, best_rank);
      if (rank == best_rank) {
        best.push_back(&module);
      }
    }
  }
  return best;
}

void Compilation::connect(Module& module) {
  const FileSyntax& tree = module.head.tree();
  for (const std::uint32_t item : module.syntax->items) {
    const Syntax clause(&tree, item);
    if (!clause.is(Rule::interface_clause)) {
      continue;
    }
    const std::string_view name = clause.first().text();
    std::string rival;
    if (find_modules(name, module).empty() && finder_) {
      const std::optional<SchemaFile> file = finder_(name, tree.source.name());
      const auto is_it = [&](const FileSyntax& each) { return each.source.name() == file->name; };
      if (file && std::ranges::none_of(trees_, is_it)) {
        add(*file);
        rival = file->rival;
      }
    }
    const Modules found = find_modules(name, module);
    module.interfaces.push_back({clause, found.empty() ? nullptr : found.front()});
    if (found.size() > 1 && &found[0]->head.tree() != &found[1]->head.tree()) {
      rival = found[1]->head.tree().source.name();
    }
    if (!found.empty() && !rival.empty()) {
      reporter_.report(Problem::duplicate_schema, clause.first().span(),
                       fmt::format("schema '{0}' is declared both in {1} and in {2}; the one in "
                                   "{1} is taken",
                                   name, found.front()->head.tree().source.name(), rival));
    }
    if (found.empty()) {
      Suggester suggester(name);
      for (const Module& other : modules_) {
        suggester.consider(&other == &module ? "" : other.name());
      }
      reporter_.report(Problem::unknown_schema, clause.first().span(),
                       fmt::format("unknown schema '{}'{}", name, suggester.hint()),
                       "give its file too, put that in the same folder, or name its folder in "
                       "EXPRESSDB_SCHEMA_PATH");
    }
  }
}

CheckReport Compilation::check() {
  CheckReport report;
  Modules roots;
  for (std::size_t index = 0; index < given_; ++index) {
    roots.push_back(&modules_[index]);
    report.schemas.push_back(summary_of(modules_[index]));
  }
  for (const Modules& group : covering_groups(roots)) {
    check_modules(group, reporter_);
  }
  report.diagnostics = reporter_.sorted();
  return report;
}

SchemaPtr Compilation::build(std::string_view root, Diagnostics* warnings) {
  Modules roots;
  for (std::size_t index = 0; index < given_; ++index) {
    if (root.empty() || same_name(root, modules_[index].name())) {
      roots.push_back(&modules_[index]);
    }
  }
  const std::vector<Modules> groups = covering_groups(roots);
  if (groups.empty() && !reporter_.has_errors()) {
    throw InputError("unknown-schema", fmt::format("the files hold no schema '{}'", root));
  }
  SchemaPtr schema = groups.empty() ? nullptr : build_dictionary(groups.front(), reporter_);
  if (!schema) {
    throw InputError(reporter_.sorted());
  }
  if (warnings == nullptr) {
    return schema;
  }
  for (Diagnostic& diagnostic : reporter_.sorted()) {
    warnings->add(std::move(diagnostic));
  }
  if (groups.size() > 1) {
    warnings->add(
        {Severity::note,
         "schema-chosen",
         fmt::format("of {} independent schemas, '{}' is taken", groups.size(), schema->name),
         {groups.front().front()->head.tree().source.name()}});
  }
  return schema;
}

} // namespace expressdb::express
