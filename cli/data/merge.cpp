#include "cli/common/output_options.hpp"
#include "cli/common/source.hpp"
#include "exchange/merge_report.hpp"

#include <expressdb/exchange/editing.hpp>

namespace expressdb::cli {
namespace {

class MergeCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", sources_, "Two or more databases or data files of one schema");
    arguments.required("-o,--output", output_, "The file to write, or - for standard output");
    arguments.choice("--on-duplicate", policy_, {"refuse", "first", "last"},
                     "Which of two instances with one UNIQUE key stays (default: refuse)");
    writing_.declare(arguments);
    reading_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (sources_.size() < 2) {
      throw UsageError("usage", "merge needs two or more sources");
    }
    Document merged = Source(sources_.front(), reading_, console).take_document();
    for (const std::string& path : std::span(sources_).subspan(1)) {
      const MergeReport report = add(merged, Source(path, reading_, console).model());
      console.report(diagnostics_of(report, path));
    }
    writing_.write(merged.model(), output_, console);
    return Exit::done;
  }

private:
  MergeReport add(Document& merged, Model model) const try {
    return merge(merged.model(), model,
                 policy_ == "first"  ? OnDuplicate::first
                 : policy_ == "last" ? OnDuplicate::last
                                     : OnDuplicate::refuse);
  } catch (const InputError& error) {
    if (error.code() != "duplicate-key" || policy_ != "refuse") {
      throw;
    }
    Diagnostic refusal = error.diagnostics().front();
    refusal.notes.push_back({"--on-duplicate first or last keeps one of each pair"});
    throw InputError(std::move(refusal));
  }

  std::vector<std::string> sources_;
  std::string output_;
  std::string policy_ = "refuse";
  SourceOptions reading_;
  OutputOptions writing_;
};

const Registration<MergeCommand>
    merge_registration({"merge", "Writes one model of several",
                        "expressdb merge walls.ifc pipes.ifc -o house.ifc --on-duplicate first"});

} // namespace
} // namespace expressdb::cli
