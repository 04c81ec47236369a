// Prints the parts list of a STEP file as Open CASCADE has it: each leaf's name and count.
#include <Message.hxx>
#include <Message_PrinterOStream.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_StepModel.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <set>
#include <string>

namespace {

// It splits a part of several placed bodies as if it were an assembly, under these names.
std::set<std::string> bodies{"COMPOUND", "SOLID", "SHELL"};

std::string name_of(const TDF_Label& label) {
  Handle(TDataStd_Name) name;
  const bool is_named = label.FindAttribute(TDataStd_Name::GetID(), name);
  return is_named ? TCollection_AsciiString(name->Get()).ToCString() : "";
}

void count_leaves(const TDF_Label& label, std::map<std::string, int>& counts) {
  TDF_LabelSequence components;
  XCAFDoc_ShapeTool::GetComponents(label, components);
  bool is_leaf = true;
  for (const TDF_Label& component : components) {
    TDF_Label part;
    XCAFDoc_ShapeTool::GetReferredShape(component, part);
    if (bodies.count(name_of(part)) == 0) {
      is_leaf = false;
      count_leaves(part, counts);
    }
  }
  if (is_leaf) {
    ++counts[name_of(label)];
  }
}

} // namespace

int main(int argc, char** argv) {
  Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
  STEPCAFControl_Reader reader;
  Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
  if (argc != 2 || reader.ReadFile(argv[1]) != IFSelect_RetDone || !reader.Transfer(document)) {
    return EXIT_FAILURE;
  }
  const Handle(StepData_StepModel) model = reader.Reader().StepModel();
  for (int at = 1; at <= model->NbEntities(); ++at) {
    if (const auto product = Handle(StepBasic_Product)::DownCast(model->Value(at))) {
      bodies.erase(product->Name()->ToCString());
    }
  }
  TDF_LabelSequence roots;
  XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots);
  std::map<std::string, int> counts;
  for (const TDF_Label& root : roots) {
    count_leaves(root, counts);
  }
  for (const auto& [name, count] : counts) {
    std::printf("%s\t%d\n", name.c_str(), count);
  }
}
