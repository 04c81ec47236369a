#include "cli/common/output_options.hpp"
#include "cli/common/source.hpp"
#include "runtime/model/keys.hpp"

#include <expressdb/exchange/editing.hpp>

namespace expressdb::cli {
namespace {

class ExtractCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database or a data file");
    arguments.required("ID", names_, "Numbers, ids in XML, or UNIQUE keys such as GlobalIds");
    arguments.required("-o,--output", output_, "The file to write, or - for standard output");
    arguments.flag("--with-context", with_context_,
                   "Also takes their parts, and what places and describes them");
    arguments.flag("--satisfy-rules", satisfy_rules_,
                   "Likewise, and also the referrers that WHERE rules need");
    writing_.declare(arguments);
    reading_.declare(arguments);
  }

  Exit run(Console& console) override {
    const Source source(source_, reading_, console);
    std::vector<InstanceId> ids;
    for (const std::string& name : names_) {
      ids.push_back(instance_named(source.model(), name).id());
    }
    Transaction scratch = Database::temporary().write();
    writing_.write(extract_part(scratch, source.model().name(), source.model(), ids,
                                {with_context_ || satisfy_rules_, satisfy_rules_}),
                   output_, console);
    return Exit::done;
  }

private:
  std::string source_;
  std::vector<std::string> names_;
  std::string output_;
  bool with_context_ = false;
  bool satisfy_rules_ = false;
  SourceOptions reading_;
  OutputOptions writing_;
};

const Registration<ExtractCommand>
    extract_registration({"extract", "Writes some instances with all that they refer to",
                          "expressdb extract house.ifc 412 413 -o walls.ifc"});

} // namespace
} // namespace expressdb::cli
