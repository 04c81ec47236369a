// Validation, and the requirements of IDS.
#include "python/native/long_call.hpp"
#include "python/native/reading.hpp"
#include "python/native/rows.hpp"
#include "python/native/store.hpp"
#include "report/json.hpp"

#include <expressdb/exchange/review.hpp>
#include <expressdb/ids/check.hpp>

namespace expressdb::python {
namespace {

using Names = std::vector<std::string>;

Review review_model(ModelHandle& handle, Names only, Names skip, const std::vector<unsigned>& kinds,
                    bool sets_practice_aside, const std::optional<std::filesystem::path>& baseline,
                    std::uint64_t limit) {
  const std::shared_ptr<const Document> document = handle.store().document();
  ReviewOptions options{
      .skip = std::move(skip), .only = std::move(only), .practice = sets_practice_aside};
  options.validation.limit_per_rule = limit;
  options.validation.reader_diagnostics = document ? &document->warnings() : nullptr;
  for (const unsigned kind : kinds) {
    options.kinds.push_back(
        static_cast<FindingKind>(std::min(kind, static_cast<unsigned>(FindingKind::global))));
  }
  return long_call([&, held = handle.hold()] {
    if (baseline) {
      options.baseline.emplace(*baseline);
    }
    return review(held.model, held.model.name(), options);
  });
}

ReviewFormat review_format(unsigned number) {
  return static_cast<ReviewFormat>(std::min(number, static_cast<unsigned>(ReviewFormat::junit)));
}

void bind_validation(nb::module_& module) {
  nb::class_<Review>(module, "Review")
      .def("valid", &Review::valid)
      .def("rows", [](const Review& self) { return finding_rows(self.report); })
      .def("unknown_rules",
           [](const Review& self) {
             return std::vector<std::pair<std::string, std::string>>(self.unknown_rules.begin(),
                                                                     self.unknown_rules.end());
           })
      .def("set_aside",
           [](const Review& self) {
             nb::list entries;
             for (const SetAside& each : self.set_aside) {
               entries.append(nb::make_tuple(each.rule, each.by, each.count, each.reason));
             }
             return entries;
           })
      .def("text",
           [](const Review& self, unsigned format, std::uint64_t limit) {
             std::string text;
             long_call([&] {
               write_reviews(
                   {&self, 1}, review_format(format), [&](std::string_view more) { text += more; },
                   limit);
             });
             return text_object(text);
           })
      .def("save", [](const Review& self, unsigned format, const std::filesystem::path& path) {
        long_call([&] { save_reviews({&self, 1}, review_format(format), path); });
      });
  module.def("validate", review_model);
}

template <class Read>
auto from_file(const Reading& reading, const Read& read) {
  return long_call([&] {
    Diagnostics unused;
    std::optional<decltype(read(std::declval<Input>()))> result;
    reading.with_input(unused,
                       [&](Input input, const ReadOptions&) { result = read(std::move(input)); });
    return std::move(*result);
  });
}

void bind_ids(nb::module_& module) {
  using Result = const ids::Report&;
  nb::class_<ids::Report>(module, "IdsReport")
      .def("passed", &ids::Report::passed)
      .def("diagnostics", [](Result self) { return to_json(self.diagnostics).text(); })
      .def("text",
           [](Result self, std::size_t limit) { return text_object(ids::to_text(self, limit)); })
      .def("json", [](Result self) { return text_object(ids::to_json(self)); })
      .def("html", [](Result self) { return text_object(ids::to_html(self)); })
      .def("write_bcf",
           [](Result self, const std::filesystem::path& path) {
             long_call([&] { ids::write_bcf(self, path); });
           })
      .def("rows", [](Result self) {
        return std::pair(ids::row_columns(),
                         rows_as_json(ids::row_columns(), [&](report::RowWriter& writer) {
                           ids::add_rows(self, writer);
                         }));
      });
  module.def("ids_check", [](const Reading& reading, ModelHandle& handle) {
    const HeldModel held = handle.hold();
    return from_file(reading, [&](Input input) {
      return ids::check(ids::read(std::move(input), reading.options.encoding), held.model);
    });
  });
  module.def("ids_audit", [](const Reading& reading) {
    return to_json(from_file(reading,
                             [&](Input input) {
                               return ids::audit(std::move(input), ids::library_schemas(),
                                                 reading.options.encoding);
                             }))
        .text();
  });
}

} // namespace

void bind_checks(nb::module_& module) {
  bind_validation(module);
  bind_ids(module);
}

} // namespace expressdb::python
