# The rules of the built-in modules for products and documents, and their copies in published schemas.
# README.md describes the keys. Each entry has a failing example in rules/testdata/explained.tsv.
explanations:
  - name: part.wr1
    in: part
    hashes: 9bea1c1eb2d703c3
    functions: [47655a78c20cd719, 9d6d9eba457b4f92]
    demands: A part must be in exactly one of the categories named 'part', 'raw material' and 'tool'. It may be in others too.
    remedy: List it in the products of a Product_category_assignment whose category has one of those names, in lower case.

  - name: product_view_definition.wr1
    in: product_view_definition
    hashes: e0cacac41f347d8e
    impact: formal
    demands: The initial context of a view must not be among its additional contexts too.
    remedy: Take it out of additional_contexts, which may be empty.

  - name: product_version_relationship.wr1
    in: product_version_relationship
    hashes: 692d565c590c83a3
    impact: breaks
    demands: A link between versions must join two different ones.
    remedy: Point one end at the other version, or remove the link.

  - name: supplied_part_relationship.wr1
    in: supplied_part_relationship
    hashes: [276fb65e85b60e25, 9f2511a78cefb365]
    demands: A link to a supplier's version must have the relation type 'supplied item' or 'supplied document'.
    remedy: Write one of those, or use a Product_version_relationship for another kind of link.

  - name: document_location_identification.wr1
    in: document_location_identification
    hashes: [2e6b35b6e40a09f9, 691bec56b20c1342]
    impact: breaks
    demands: This record says where a document is kept, so its item must be a Document_definition.
    remedy: For a file, use a File_location_identification.

  - name: file_location_identification.wr1
    in: file_location_identification
    hashes: [6a7da1415d0dde77, 4f3228ae4fa13139]
    impact: breaks
    demands: This record says where a file is kept, so its item must be a Digital_file or a Hardcopy.
    remedy: For a Document_definition, use a Document_location_identification.

  - name: document_definition_relationship.wr1
    in: document_definition_relationship
    hashes: 27475ef4fd463d28
    impact: breaks
    demands: A link between document definitions must join two different ones.
    remedy: Point one end at the other definition, or remove the link.

  - name: file_relationship.wr1
    in: file_relationship
    hashes: d9cce9e078fd0311
    impact: breaks
    demands: A link between files must join two different ones.
    remedy: Point one end at the other file, or remove the link.

  - name: part_version_constraint.wr1
    in: part_version_constraint
    hashes: [4e5293a439658cc8, 7373cfe41972a68a]
    demands: Every version of a part must be a Part_version.
    remedy: Change the version's entity to Part_version, or point it at the product that it is a version of.

  - name: part_view_definition_constraint.wr1
    in: part_view_definition_constraint
    hashes: [201de7173492711d, ad07368a8fb4acc4]
    demands: Every view of a Part_version must be a Part_view_definition.
    remedy: Change the view's entity to Part_view_definition, which has the same attributes.

  - name: document_version_constraint.wr1
    in: document_version_constraint
    hashes: [16aa972fdeda0cf6, f0c5faadd1b361f8]
    demands: Every version of a document must be a Document_version.
    remedy: Change the version's entity to Document_version, or point it at the product that it is a version of.

  - name: document_definition_constraint.wr1
    in: document_definition_constraint
    hashes: [90c23254ca99b6cd, 2a341a76df680e77]
    demands: Every view of a Document_version must be a Document_definition.
    remedy: Change the view's entity to Document_definition, or to its digital or physical subtype.
