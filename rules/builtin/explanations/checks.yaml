# The built-in checks: what each means to someone who receives the data, and the usual remedy.
checks:
  receiver/open-shell: >-
    The skin of this solid has a gap, so it encloses no volume. It will arrive as loose surfaces, or not at all.
    Ask the sender to repair or stitch the body and export it again.
  receiver/dropped-face: >-
    A face, or the outline of a hole, is in the file but no longer part of its body, which leaves a gap in the skin.
    Keep it: nothing else replaces it. List it in its shell or face again, or ask for a new export.
  receiver/flipped-face: >-
    A face of this solid points inwards while its neighbours point outwards. A receiver has to guess which side is material.
    Ask the sender to repair the body and export it again.
  receiver/non-manifold-edge: >-
    The solid touches itself along an edge, or has a face too many. Many systems cannot edit or machine such a body.
    Ask the sender to separate or merge the bodies that meet there.
  receiver/split-shell: >-
    One skin holds several separate bodies or cavities. A receiver may split them, or take a cavity for material.
    Check the number of bodies after import, or ask for each to be exported as a solid of its own.
  receiver/euler-relation: >-
    The solid touches itself at a corner, or two corners are joined that should not be.
    Check the body after import, or ask the sender to repair it.
  receiver/open-loop: >-
    The outline of a face has a gap, so the face cannot be built as it was meant.
    Ask the sender to repair the body and export it again.
  receiver/detached-geometry: >-
    This geometry is in the file, but no shape includes it, so it will be missing after import.
    Keep it unless you know it to be a copy. Ask for a new export, with every body visible and selected.
  receiver/untied-shape: >-
    No part owns this shape. Most systems show only the shapes of parts, so it will be missing or misplaced after import.
    Ask for a new export that includes the product structure.
  receiver/no-length-unit: >-
    The file does not say whether these lengths are millimetres, inches or metres. A receiver will guess, and the part may
    arrive at the wrong size. Ask the sender for the unit, and for a new export that states it.
  receiver/no-angle-unit: >-
    The file does not say whether angles are degrees or radians. A receiver will guess, and cones, chamfers and countersinks may
    arrive with the wrong slope. Ask for a new export that states the unit.
  receiver/unplaced-component: >-
    The assembly lists this component, but does not say where it sits. It will be missing after import, or lie at the origin.
    Ask for a new export of the whole assembly.
  receiver/collapsed-line: >-
    The line that this edge lies on has shrunk to a point, so a receiver cannot build the edge, or the faces beside it.
    Ask for a new export, and report it to the exporter's vendor.
  receiver/assembly-cycle: >-
    An assembly cannot be one of its own components. A receiver may hang, or drop the assembly.
    Ask the sender to remove the circular reference and export it again.

# These are for STEP and IFC files. For records that people edit, the message itself says what would fit.
checks-of-exports:
  syntax: >-
    This text cannot be read, so a receiver skips it or stops here. If the file was cut short or changed on its way,
    ask for it again, in a ZIP archive. Otherwise ask for a new export.
  nonstandard: >-
    The meaning is plain, and most systems read it. If yours refuses the file, report this spelling to the exporter's vendor.
  header: >-
    The header says who wrote the file, when, and under which standard. The model is not affected.
    Report it to the exporter's vendor, or correct the header in a text editor.
  duplicate-id: >-
    Two records have one number, so a receiver takes one of them for both. This happens when files are joined or edited
    by hand. Ask for a new export.
  dangling-reference: >-
    A record that this one needs is not in the file, so a receiver leaves out whatever is built from it. Ask for a new export.
  unknown-entity: >-
    The standard that the file declares has no such kind of record, so a receiver may skip it and what is built from it.
    Ask for an export in the protocol or edition that has it.
  unknown-attribute: >-
    The standard has no such value for this kind of record, so a receiver ignores it. Report it to the exporter's vendor.
  attribute-count: >-
    With a value too many or too few, a receiver cannot tell which is which, and may skip the record. The exporter often
    follows another edition than the file declares. Ask for a new export, or report it to the exporter's vendor.
  missing-attribute: >-
    A value that the standard demands is not there. If it is a name or other text, fill it in at the source.
    Otherwise ask for a new export.
  derived-attribute: >-
    The standard computes some values, and the file must give all the others. Report it to the exporter's vendor.
  type-mismatch: >-
    The value is of the wrong kind, so a receiver ignores it or skips the record. Ask for a new export, and report it to the
    exporter's vendor if it comes back.
  enumeration: >-
    The standard allows only certain words here, so a receiver falls back on a default or skips the record.
    Choose one of them at the source, or ask for an export in the edition that has this one.
  width: >-
    A receiver may cut this text short or refuse it. Change it at the source and export again.
  select-membership: >-
    The standard does not allow this kind of value here, so a receiver may ignore it. Report it to the exporter's vendor.
  aggregate-size: >-
    This list is shorter or longer than the standard allows. If it is empty, its content may have been left out of the
    export. Ask for a new one if you miss something.
  aggregate-duplicate: >-
    This list names one thing twice, so a receiver may build it twice. Ask for a new export, or report it to the exporter's vendor.
  inverse-cardinality: >-
    The standard says how many records must refer to this one. With too few, a receiver may never come to it, and with too
    many it picks one. Report it to the exporter's vendor.
  abstract-entity: >-
    This kind of record is too general to be built, so a receiver may skip it. Choose a specific kind at the source and export again.
  subtype-constraint: >-
    This record claims to be several things that the standard keeps apart, or lacks one that it demands, so a receiver
    may skip it. Report it to the exporter's vendor.
