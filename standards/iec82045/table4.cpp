#include "standards/iec82045/table4.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

constexpr std::pair<std::string_view, std::string_view> path_abbreviations[] = {
    {"{present}", "LifeCycleStatus[latest]"},
    {"{created}", "LifeCycleStatus[@StatusValue=Initiated]"},
    {"{approved}", "LifeCycleStatus[@StatusValue=Approved]"},
    {"{released}", "LifeCycleStatus[@StatusValue=Released]"},
    {"{review}", "LifeCycleStatus/Establishment/ReviewStatus"},
    {"{approval}", "LifeCycleStatus/Establishment/ApproveStatus"},
    {"{security}", "SecurityLevel[latest]"},
    {"{sent}", "Delivery/Distribution/DistributionStatus[@StatusValue=Distributed]"},
    {"{purged}", "ArchivingStatus[@StatusValue=Deleted]"},
    {"{file}", "StoredDocumentRepresentation/DigitalFile"},
    {"{by}", "Party[@Role!=AffectedBy]"}};

struct TableRow {
  MetadataElement element;
  std::string_view path;
};

constexpr TableRow table4[] = {
    {{1, "DocumentIdDomainId"}, "DocumentId/@DomainId"},
    {{2, "DocumentId", Obligation::mandatory}, "DocumentId"},
    {{3, "DocumentVersionId", Obligation::mandatory}, "DocumentVersionId"},
    {{4, "DocumentRevisionId", Obligation::with_revision}, "DocumentRevision/RevisionId"},
    {{5, "LanguageCode", Obligation::mandatory}, "Language//LanguageCode"},
    {{6, "DocumentIdPrimary"}, "DocumentId[@IdType=Primary]"},
    {{7, "DocumentIdCustomer"}, "DocumentId[@KeptBy~Customer]|DocumentId[@DomainId~Customer]"},
    {{8, "DocumentIdSupplier"}, "DocumentId[@KeptBy~Supplier]|DocumentId[@DomainId~Supplier]"},
    {{9, "DocumentIdIsbn"}, "DocumentId[@DomainId=ISBN]"},
    {{10, "DocumentVersionIdEdms"}, "DocumentVersionId[@DomainId=EDMS]"},
    {{11, "DocumentPartId"}, "DocumentPartId"},
    {{12, "Title", Obligation::mandatory}, "Description/Title"},
    {{13, "Summary", Obligation::mandatory}, "Description/Summary"},
    {{14, "Keywords", Obligation::mandatory}, "Description/KeyWords"},
    {{15, "RevisionText", Obligation::with_revision}, "DocumentRevision/RevisionText"},
    {{16, "DocumentClassificationSystemId"}, "DocumentClassification/@ClassificationSystemId"},
    {{17, "DocumentClassId"}, "DocumentClassification/ClassId"},
    {{18, "DocumentClassName"}, "DocumentClassification/ClassName"},
    {{19, "DocumentClassIdIEC61355"},
     "DocumentClassification[@ClassificationSystemId=IEC61355]/ClassId"},
    {{20, "DocumentClassNameIEC61355"},
     "DocumentClassification[@ClassificationSystemId=IEC61355]/ClassName"},
    {{21, "DocumentClassIdISO5457"},
     "DocumentClassification[@ClassificationSystemId=ISO5457]/ClassId|Description/@Size"},
    {{22, "DocumentClassIdISO5455"},
     "DocumentClassification[@ClassificationSystemId=ISO5455]/ClassId"},
    {{23, "DocumentClassNameExportRestrictions"},
     "DocumentClassification[@ClassificationSystemId~Export]/ClassName"},
    {{24, "Status"}, "{present}/@StatusValue"},
    {{25, "StatusLifeCycle"}, "{present}/@StatusValue"},
    {{26, "Purpose"}, "{present}/@Purpose"},
    {{27, "Date"}, "{present}/@SetDate"},
    {{28, "Person"}, "{present}/{by}//Person"},
    {{29, "Organization"}, "{present}/{by}//Organization"},
    {{30, "OrganizationalUnit"}, "{present}/{by}//Organization/@OrganizationalUnit"},
    {{31, "BasedOn"}, "{present}/@BasedOnProcedure"},
    {{32, "Comments"}, "{present}/@Comments"},
    {{33, "EffectiveDate"}, "{present}/Effectivity/@EffectiveDate"},
    {{34, "ExpireDate"}, "{present}/Effectivity/@ExpireDate"},
    {{35, "CreateDate", Obligation::mandatory}, "{created}/@SetDate"},
    {{36, "CreatorName", Obligation::mandatory},
     "{created}/{by}//Person|Party[@Role=Creator,Author]//Person"},
    {{37, "CreatorOrganization", Obligation::mandatory},
     "{created}/{by}//Organization|Party[@Role=Creator,Author]//Organization"},
    {{38, "ReviewStatus"}, "{review}/@StatusValue"},
    {{39, "ReviewPurpose"}, "{review}/@Purpose"},
    {{40, "ReviewDate"}, "{review}/@SetDate"},
    {{41, "ReviewedByPerson"}, "{review}/{by}//Person"},
    {{42, "ReviewedByOrganization"}, "{review}/{by}//Organization"},
    {{43, "ReviewBasedOn"}, "{review}/@BasedOnProcedure"},
    {{44, "ReviewComments"}, "{review}/@Comments"},
    {{45, "ApprovalStatus"}, "{approval}/@StatusValue|{approved}/@StatusValue"},
    {{46, "ApprovalPurpose"}, "{approved}/@Purpose|{approval}/@Purpose"},
    {{47, "ApprovalDate"}, "{approved}/@SetDate|{approval}/@SetDate"},
    {{48, "ApprovedByPerson"}, "{approved}/{by}//Person|{approval}/{by}//Person"},
    {{49, "ApprovedByOrganization"}, "{approved}/{by}//Organization|{approval}/{by}//Organization"},
    {{50, "ApprovalBasedOn"}, "{approved}/@BasedOnProcedure|{approval}/@BasedOnProcedure"},
    {{51, "ApprovalComments"}, "{approved}/@Comments|{approval}/@Comments"},
    {{52, "ReleasePurpose"}, "{released}/@Purpose"},
    {{53, "ReleaseDate", Obligation::with_release}, "{released}/@SetDate"},
    {{54, "ReleasedByPerson"}, "{released}/{by}//Person"},
    {{55, "ReleasedByOrganization"}, "{released}/{by}//Organization"},
    {{56, "ReleaseBasedOn"}, "{released}/@BasedOnProcedure"},
    {{57, "ReleaseComments"}, "{released}/@Comments"},
    {{58, "ReleaseEffectiveDate"}, "{released}/Effectivity/@EffectiveDate"},
    {{59, "ReleaseExpireDate"}, "{released}/Effectivity/@ExpireDate"},
    {{60, "AccessRightsProfile"}, "Authorization"},
    {{61, "SecurityLevel", Obligation::mandatory}, "{security}/@SecurityStatus"},
    {{62, "SecurityLevelByPerson"}, "{security}/{by}//Person"},
    {{63, "SecurityLevelByOrganization"}, "{security}/{by}//Organization"},
    {{64, "SecurityLevelBasedOn"}, "{security}/@BasedOnProcedure"},
    {{65, "SecurityLevelEffectiveDate"}, "{security}/Effectivity/@EffectiveDate"},
    {{66, "SecurityLevelExpireDate"}, "{security}/Effectivity/@ExpireDate"},
    {{67, "ReferencedObjectId"}, "ReferencedObjectId"},
    {{68, "ReferencedObjectIdURL"}, "ReferencedObjectId[@Type=URL]"},
    {{69, "ProjectId"}, "ReferencedObjectId[@Type=Project]"},
    {{70, "ProjectName"}, "ReferencedObjectId[@Type=Project]/@Description"},
    {{71, "OwnerProjectId"}, "ReferencedObjectId[@Type=Project][@ReferenceQualifyer=Owner]"},
    {{72, "CustomerProjectId"}, "ReferencedObjectId[@Type=Project][@ReferenceQualifyer=Customer]"},
    {{73, "SupplierProjectId"}, "ReferencedObjectId[@Type=Project][@ReferenceQualifyer=Supplier]"},
    {{74, "ContractId"}, "ReferencedObjectId[@Type=Contract]"},
    {{75, "WorkOrderId"}, "ReferencedObjectId[@Type=WorkOrder]"},
    {{76, "ProductId"}, "ReferencedObjectId[@Type=Product]"},
    {{77, "OccurrenceIdIEC61346"},
     "ReferencedObjectId[@Type=IEC61346]|ReferencedObjectId[@RefType=ReferenceDesignation]"},
    {{78, "IndividualId"}, "ReferencedObjectId[@Type=Individual]"},
    {{79, "BasedOnDocumentId"}, "DocumentRelationship[@Type=BasedOn,DerivationOf]/DocumentId"},
    {{80, "BasedOnDocumentRevisionId"},
     "DocumentRelationship[@Type=BasedOn,DerivationOf]/RevisionId"},
    {{81, "SupersedingDocumentId"}, "DocumentRelationship[@Type=Superseding]/DocumentId"},
    {{82, "SupersededByDocumentId"}, "DocumentRelationship[@Type=SupersededBy]/DocumentId"},
    {{83, "DocumentRelationshipType"}, "DocumentRelationship/@Type"},
    {{84, "ReferredDocumentId"}, "DocumentRelationship[@Type=RefersTo]/DocumentId"},
    {{85, "ReferredDocumentRevisionId"}, "DocumentRelationship[@Type=RefersTo]/RevisionId"},
    {{86, "OrganizationOwner", Obligation::mandatory}, "Party[@Role=Owner]//Organization"},
    {{87, "OrganizationResponsible"}, "Party[@Role=Responsible]//Organization"},
    {{88, "OrganizationContributor"}, "Party[@Role=Contributor]//Organization"},
    {{89, "OrganizationExploitationRightsHolder"},
     "Party[@Role=ExploitationRightsHolder]//Organization"},
    {{90, "OrganizationDesignPatentsRightsHolder"},
     "Party[@Role=DesignPatentsRightsHolder]//Organization"},
    {{91, "OrganizationPatentRightsHolder"}, "Party[@Role=PatentRightsHolder]//Organization"},
    {{92, "OrganizationCopyrightsHolder"}, "Party[@Role=CopyrightsHolder]//Organization"},
    {{93, "OrganizationUtilityRightsHolder"}, "Party[@Role=UtilityRightsHolder]//Organization"},
    {{94, "OrganizationSupplier"}, "Party[@Role=Supplier]//Organization"},
    {{95, "OrganizationCustomer"}, "Party[@Role=Customer]//Organization"},
    {{96, "OrganizationPublisher"}, "Party[@Role=Publisher]//Organization"},
    {{97, "OrganizationArchiving"}, "Party[@Role=Archiving]//Organization"},
    {{98, "PersonContributor"}, "Party[@Role=Contributor]//Person"},
    {{99, "RepresentationCreatingSystem"}, "{file}/@CreatingSystem"},
    {{100, "RepresentationFileType"}, "{file}/@FileFormat"},
    {{101, "RepresentationFileName"}, "{file}/@FileName"},
    {{102, "RepresentationCharacterSet"}, "{file}/@CodedCharacterSet"},
    {{103, "RepresentationCompressionSystem"}, "{file}/@CompressionSystem"},
    {{104, "RepresentationEncryptionSystem"}, "{file}/@EncryptionSystem"},
    {{105, "RepresentationOperatingSystem"}, "{file}/@OperatingSystem"},
    {{106, "RepresentationNumberOfPages"}, "{file}/@NumberOfPages|Description/@NumberOfPages"},
    {{107, "SubscriptionListPurpose"}, "SubscriptionList/@Description"},
    {{108, "SubscriptionListId"}, "SubscriptionList/@SubscriptionListId"},
    {{109, "SubscriberName"}, "SubscriptionList/Subscriber/Party"},
    {{110, "SubscriptionQuantity"}, "SubscriptionList/Subscriber/@Quantity"},
    {{111, "SubscriptionFormat"}, "SubscriptionList/Subscriber/@Format"},
    {{112, "SubscriptionMedium"}, "SubscriptionList/Subscriber/@RequestedMedium"},
    {{113, "DistributionDate"}, "{sent}/@SetDate|Delivery/DeliveryStatus/@SetDate"},
    {{114, "DistributionPurpose"}, "Delivery/DeliveryPurpose|Delivery//@Purpose"},
    {{115, "DistributionRecipientName"}, "Delivery//Recipient/Party"},
    {{116, "DistributionRequiredAction"}, "Delivery//Recipient/@RequiredAction"},
    {{117, "DistributionReceiptAcknowledgeDate"}, "Delivery//Recipient/@ReceivedDate"},
    {{118, "ArchivingDate"}, "ArchivingStatus[@StatusValue=Archived]/@SetDate"},
    {{119, "ArchivingExpireDate"},
     "{purged}/Effectivity/@EffectiveDate|{purged}/@SetDate|ArchivingStatus//@ExpireDate"},
    {{120, "ArchivingRepresentationLocation"}, "StoredDocumentRepresentation/Carrier/Location"},
    {{121, "NextRefreshDate"}, "StoredDocumentRepresentation/Carrier/@NextRefreshDate"},
};

std::string without_abbreviations(std::string path) {
  for (const auto& [name, meaning] : path_abbreviations) {
    for (std::size_t at = path.find(name); at != std::string::npos; at = path.find(name)) {
      path.replace(at, name.size(), meaning);
    }
  }
  return path;
}

struct Columns {
  std::vector<MetadataElement> elements;
  std::vector<std::string> paths;

  Columns() {
    for (const TableRow& row : table4) {
      elements.push_back(row.element);
      paths.push_back(without_abbreviations(std::string(row.path)));
    }
  }
};

const Columns& table_columns() {
  static const Columns columns;
  return columns;
}

} // namespace

std::span<const MetadataElement> metadata_elements() {
  return table_columns().elements;
}

const MetadataElement& metadata_element(std::string_view identifier) {
  for (const MetadataElement& element : metadata_elements()) {
    if (equal_ignoring_case(element.identifier, identifier)) {
      return element;
    }
  }
  Suggester suggester(identifier);
  for (const MetadataElement& element : metadata_elements()) {
    suggester.consider(element.identifier);
  }
  throw UsageError("unknown-metadata", fmt::format("Table 4 of IEC 82045-2 has no '{}'{}",
                                                   printable(identifier), suggester.hint()));
}

const std::string& path_of(const MetadataElement& element) {
  return table_columns().paths.at(element.number - 1);
}

} // namespace expressdb::documents
