# Sample data: what is maintained, and the manual that describes it.
instances:
  brake: {$type: Part, id: BRK-100, name: Main wheel brake}
  brake-b: {$type: Part_version, id: B, of_product: brake}
  heat-pack: {$type: Part, id: HP-110, name: Carbon heat pack}
  parts: {$type: Product_category, name: part}
  are-parts: {$type: Product_category_assignment, category: parts, products: [brake, heat-pack]}

  # A part is a design. An individual is one made to that design, with a serial number.
  left-brake: {$type: Product_as_individual, id: SN-4711, name: Left main brake}
  left-design: {$type: Product_design_to_individual, product_design: brake, individual_product: left-brake}
  right-brake: {$type: Product_as_individual, id: SN-4712, name: Right main brake}
  right-design: {$type: Product_design_to_individual, product_design: brake, individual_product: right-brake}

  manual: {$type: Document, id: CMM-32-40, name: Brake maintenance manual}
  manual-3: {$type: Document_version, id: "3", of_product: manual}
  manual-describes-brake: {$type: Document_assignment, assigned_document: manual-3, is_assigned_to: brake-b, role: description}
