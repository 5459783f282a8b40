# The published schemas that steplint recognises and can fetch. Their text is not part of steplint.
#
# Of the editions that fit some data equally well, the first in this file is taken.
#
# family       editions in which an unknown entity is looked for
# identifiers  how an object identifier that names the edition goes on after 10303
# amends       the edition whose data may follow this one instead; it is tried only if it is at hand
# adds         the entities, in lower case, that only the amended edition has
# published    the file at the first address
# lf           the same text with LF line ends
# addresses    tried in order; URL!NAME is a member of a ZIP archive
editions:
  # With amendment 1, from an archive that says it has changed some of its schemas slightly.
  - id: ap203e1
    title: AP203 edition 1
    schema: CONFIG_CONTROL_DESIGN
    family: cad
    published: {size: 209488, sha256: c0243dbcf1d467509f7ff5477dd3994eb5ea64b5d8db39ec505798d8643b9f62}
    lf: {size: 209488, sha256: c0243dbcf1d467509f7ff5477dd3994eb5ea64b5d8db39ec505798d8643b9f62}
    lines: 5347
    addresses:
      - https://raw.githubusercontent.com/ricosjp/ruststep/6b582293dc70dc97bd95397d0ed7ad8e646dce94/schemas/APs/10303-203-aim-long.exp

  - id: ap203e2
    title: AP203 edition 2
    schema: AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF
    family: cad
    identifiers: [403 1, 403 2, 403 3]
    published: {size: 665100, sha256: c68dd02200e2f4213e311553a4f6295effd168209de1fdc4e8003ce4c9ddd088}
    lf: {size: 648722, sha256: 944908e660b74f7ca3b44c21e1321b5d53f6ea2a8a14116a28f936adbaa34cf6}
    lines: 16378
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap203e2/ap203e2_mim_lf.exp

  # The final draft. It comes first because far more files that name no edition pass under it than under the third.
  - id: ap214e1
    title: AP214 edition 1
    schema: AUTOMOTIVE_DESIGN
    family: cad
    identifiers: [214 1]
    published: {size: 891865, sha256: 64137d9cf1302926689c32dac8f370a3969b4282116246e7d3123b5f18da9a6e}
    lf: {size: 891865, sha256: 64137d9cf1302926689c32dac8f370a3969b4282116246e7d3123b5f18da9a6e}
    lines: 21635
    addresses:
      - https://raw.githubusercontent.com/ricosjp/ruststep/6b582293dc70dc97bd95397d0ed7ad8e646dce94/schemas/APs/10303-214-aim-long.exp

  - id: ap214e2
    title: AP214 edition 2
    schema: AUTOMOTIVE_DESIGN
    family: cad
    identifiers: [214 2]
    published: {size: 899879, sha256: df57f986d2fee816a4329e41f3156d00c68b164230d4ff982eec1b1c3f6f38b6}
    lf: {size: 899879, sha256: df57f986d2fee816a4329e41f3156d00c68b164230d4ff982eec1b1c3f6f38b6}
    lines: 21789
    addresses:
      - https://raw.githubusercontent.com/ricosjp/ruststep/6b582293dc70dc97bd95397d0ed7ad8e646dce94/schemas/APs/10303-214e2-aim-long.exp

  - id: ap214e3
    title: AP214 edition 3
    schema: AUTOMOTIVE_DESIGN
    family: cad
    identifiers: [214 3]
    published: {size: 860508, sha256: 71ab140fe7f774321beee6a31e6fee2afc3973fd60350ae2018c74c211fb4295}
    lf: {size: 841760, sha256: 9516315f0a8cbb9a4f6598d92fce36bee5189a28d1acea1d87e2c411266211b7}
    lines: 18748
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap214e3/AP214E3_2010.exp
      - https://www.mbx-if.org/home/wp-content/uploads/2024/07/AP214E3_2010.zip!AP214E3_2010.exp

  # An identifier counts the versions of part 442, which run ahead of the editions of AP242.
  - id: ap242e1
    title: AP242 edition 1
    schema: AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF
    family: cad
    identifiers: [442 1]
    published: {size: 1762651, sha256: fd1ecaf343763d2e1b347c95675f8e9ce408ecd2aea0a4034f8bd92bbbd42898}
    lf: {size: 1727575, sha256: cbfcb485ddfef7a5583cb1a3d088a27b8a828ac475ef9d17e26972db405abf4f}
    lines: 35076
    addresses:
      - https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/ap242_is_mim_lf_v1.36.exp
      - https://www.mbx-if.org/home/wp-content/uploads/2024/07/ap242_is_mim_lf_v1.36.zip!ap242_is_mim_lf_v1.36.exp

  - id: ap242e2
    title: AP242 edition 2
    schema: AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF
    family: cad
    identifiers: [442 2, 442 3]
    published: {size: 2343934, sha256: ff51beb1be6e78faebd52338da342fd1059da2840beaa7cfd08b4df8e7c5a410}
    lf: {size: 2293992, sha256: 31b2d69027a939c8b6b7731adcf3893ac0fc95f5256047060e9e783e9c64492e}
    lines: 49942
    addresses:
      - https://raw.githubusercontent.com/elgar328/step-io-blueprint/4fe5b42f64c06e4abba9a5ff83f2d814d70871cd/schemas/ap242ed2_dis2_mim_lf_v1.101.exp
      - https://www.mbx-if.org/home/wp-content/uploads/2024/07/ap242ed2_mim_lf_v1.101.zip!ap242ed2_dis2_mim_lf_v1.101.exp

  - id: ap242e3
    title: AP242 edition 3
    schema: AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF
    family: cad
    identifiers: [442 4]
    published: {size: 2392527, sha256: 4b43af3041efa5532f33b0d0d99cac48a162c63b25405e1200576294efcf044f}
    lf: {size: 2341798, sha256: 5ced3d18215bb9a99c3bfd29c67866814116d0bf452a1748315faa368986293e}
    lines: 50729
    addresses:
      - https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/ap242ed3_mim_lf_v1.152.exp
      - https://www.mbx-if.org/home/wp-content/uploads/2024/07/ap242ed3_mim_lf_v1.152.zip!ap242ed3_mim_lf_v1.152.exp

  # Version 7 is the published one. NIST's analyser also reads 5 and 6 with it.
  - id: ap242e4
    title: AP242 edition 4
    schema: AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF
    family: cad
    identifiers: [442 5, 442 6, 442 7]
    published: {size: 2529983, sha256: e7e93cf97880fd87d634e4b9ee58400da0a1be6c06a1de76ec13807ecdc15ccb}
    lf: {size: 2529983, sha256: e7e93cf97880fd87d634e4b9ee58400da0a1be6c06a1de76ec13807ecdc15ccb}
    lines: 54756
    addresses:
      - https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/ap242ed4_mim_lf.exp
      - https://standards.iso.org/iso/ts/10303/-442/ed-7/tech/express/mim_lf.exp

  - id: ap209e2
    title: AP209 edition 2
    schema: AP209_MULTIDISCIPLINARY_ANALYSIS_AND_DESIGN_MIM_LF
    family: ap209
    published: {size: 1982390, sha256: ce339ec544dc7b2afe2a5c761a3c853476fe4e0684138a5ec956fa2594cbc33b}
    lf: {size: 1982390, sha256: ce339ec544dc7b2afe2a5c761a3c853476fe4e0684138a5ec956fa2594cbc33b}
    lines: 41749
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap209/ap209_N8334_mim_lf.exp

  - id: ap210e2
    title: AP210 edition 2
    schema: AP210_ELECTRONIC_ASSEMBLY_INTERCONNECT_AND_PACKAGING_DESIGN_MIM_LF
    family: ap210
    identifiers: [410 1, 410 2]
    published: {size: 720374, sha256: 716013f3e69c7280bcb5d252073a1eba43cc51facc56bb26fa8ed171763ad5dd}
    lf: {size: 720374, sha256: 716013f3e69c7280bcb5d252073a1eba43cc51facc56bb26fa8ed171763ad5dd}
    lines: 19960
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap210e2/ap210e2_v1_40_mim_lf.exp

  - id: ap210e3
    title: AP210 edition 3
    schema: AP210_ELECTRONIC_ASSEMBLY_INTERCONNECT_AND_PACKAGING_DESIGN_MIM_LF
    family: ap210
    published: {size: 1923564, sha256: f82de432fae719b1d183ed09a5daca467565b3b32b48445a3c339bc0f6a15040}
    lf: {size: 1923564, sha256: f82de432fae719b1d183ed09a5daca467565b3b32b48445a3c339bc0f6a15040}
    lines: 39106
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap210e3/ap210e3_n8232_mim_lf.exp

  # No copy of the final text was found.
  - id: ap238e1
    title: AP238 edition 1, draft
    schema: INTEGRATED_CNC_SCHEMA
    family: ap238
    published: {size: 616134, sha256: 15989dcb20ca127c88ebbbcb3a0b121e6ccf273b237bd3aba781dfe373bbb711}
    lf: {size: 616134, sha256: 15989dcb20ca127c88ebbbcb3a0b121e6ccf273b237bd3aba781dfe373bbb711}
    lines: 13343
    addresses:
      - https://raw.githubusercontent.com/ricosjp/ruststep/6b582293dc70dc97bd95397d0ed7ad8e646dce94/schemas/APs/10303-238-aim-long.exp

  - id: ap238e2
    title: AP238 edition 2
    schema: MODEL_BASED_INTEGRATED_MANUFACTURING_SCHEMA
    family: ap238
    identifiers: [238 2 1 2]
    published: {size: 1621512, sha256: bb47fe4f77865eb14f7849fc0d2586f0fd7c9336d67f65003113a6c062c4949e}
    lf: {size: 1621512, sha256: bb47fe4f77865eb14f7849fc0d2586f0fd7c9336d67f65003113a6c062c4949e}
    lines: 37712
    addresses:
      - https://raw.githubusercontent.com/stepmfg/ap238/eae99bffe024d50e25487edc112964357b14c73a/data/ap238e2_aim_lf.exp

  - id: ap238e3
    title: AP238 edition 3
    schema: MODEL_BASED_INTEGRATED_MANUFACTURING_SCHEMA
    family: ap238
    identifiers: [238 2 1 3]
    published: {size: 1629631, sha256: a5235b44b50d174ac94db05305a4c0ff0ad15ac0aefeeb6f76fbdad3c678ec8c}
    lf: {size: 1629631, sha256: a5235b44b50d174ac94db05305a4c0ff0ad15ac0aefeeb6f76fbdad3c678ec8c}
    lines: 37944
    addresses:
      - https://raw.githubusercontent.com/stepmfg/ap238/d7309d9849c346ee2d24cda70dcc204f1c5ea806/data/ap238e3_aim_lf.exp

  - id: ap239e1-arm
    title: AP239 edition 1, ARM
    schema: AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF
    family: ap239-arm
    published: {size: 202471, sha256: 96487d8eeac28c4f60381f0a134ce393edb1fe726cd8c44483b2536a662e6210}
    lf: {size: 197615, sha256: 969ff32412be6bf4fe9c15cc86750c51a53a6579f8b20b75d82c2f73b41a0b00}
    lines: 4856
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/c0d3fac5f73b4ee8cea9c893c26a1f4d1d932aab/data/ap239/ap239_arm_lf.exp

  # A working copy of 2010, which may differ from the published text.
  - id: ap239e2-arm
    title: AP239 edition 2, ARM
    schema: AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF
    family: ap239-arm
    published: {size: 246863, sha256: bffb6ac961167fea1fba00f99ade2bfbf9b242dfc6762e641d6663a4f32be11a}
    lf: {size: 246863, sha256: bffb6ac961167fea1fba00f99ade2bfbf9b242dfc6762e641d6663a4f32be11a}
    lines: 8404
    addresses:
      - https://raw.githubusercontent.com/lutaml/expressir/249203e43eb596e552a98b9d670b81f5e8c28192/original/examples/plcs/ap239e2_arm_lf_stepmod-2010-01-25.exp

  # OASIS's DEXs are written against this. It widens selects, and adds a few entities.
  - id: ap239e1-dexlib
    title: AP239 edition 1, ARM, as amended in DEXlib
    schema: AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF
    family: ap239-arm
    amends: ap239e1-arm
    adds: [content_item_selected, observation_item_selected]
    published: {size: 184696, sha256: ff5629f7279048c571a566db1f4cc6e7ac50fbbc3fd76ab4d1a03d63daa3bb15}
    lf: {size: 184696, sha256: ff5629f7279048c571a566db1f4cc6e7ac50fbbc3fd76ab4d1a03d63daa3bb15}
    lines: 3710
    addresses:
      - https://raw.githubusercontent.com/lutaml/expressir/249203e43eb596e552a98b9d670b81f5e8c28192/original/examples/plcs/ap239e1_arm_lf_dexlib_2010-01-06.exp

  - id: ap239e1-mim
    title: AP239 edition 1, MIM
    schema: AP239_PRODUCT_LIFE_CYCLE_SUPPORT_MIM_LF
    family: ap239-mim
    published: {size: 271961, sha256: 4bf3a01512190893d26cef572a32ffe0414e31ffec92840562c004d792965bdf}
    lf: {size: 265228, sha256: 832b037f2a4c2392ad014cf8fa559ae03142a9656a0eb8f8f17803e94b0a8274}
    lines: 6733
    addresses:
      - https://raw.githubusercontent.com/stepcode/stepcode/f30d7f952ccaa0e2e94e271c9e888c7a8bd4357d/data/ap239/ap239_mim_lf.exp

  - id: ifc2x3
    title: IFC2X3 TC1
    schema: IFC2X3
    family: ifc
    published: {size: 266648, sha256: e18a1b2c3e29f5256904c83378ccad0850f52287a8d0122d149aba4a417fe5e5}
    lf: {size: 257080, sha256: bf89eda341bccec041df37dffb79f0b8d4e3d5411d07541560d05bf69d53fc3a}
    lines: 9568
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC2X3_TC1.exp
      - https://raw.githubusercontent.com/buildingSMART/Standards-builds/dcf43f7f167b2cdf8007c1ea1ceec32de772f44f/IFC/RELEASE/IFC2x3/TC1/EXPRESS/IFC2X3_TC1.exp
      - https://standards.buildingsmart.org/IFC/RELEASE/IFC2x3/TC1/EXPRESS/IFC2X3_TC1.exp

  # The earlier releases of IFC4 have the same name.
  - id: ifc4
    title: IFC4 ADD2 TC1
    schema: IFC4
    family: ifc
    published: {size: 372374, sha256: a2704ba20a1b3d0b7d9b61d6fd37d0baa3b4996ba3e90d968a1d2ca2819d1046}
    lf: {size: 359976, sha256: a3e46d39a85c2b683e7167572165d74b4ff6f8ef7e7c1e7f314a4980a63c9edb}
    lines: 12399
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4_ADD2_TC1.exp
      - https://raw.githubusercontent.com/buildingSMART/Standards-builds/dcf43f7f167b2cdf8007c1ea1ceec32de772f44f/IFC/RELEASE/IFC4/ADD2_TC1/EXPRESS/IFC4.exp
      - https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/EXPRESS/IFC4.exp

  - id: ifc4x3-add2
    title: IFC4X3 ADD2
    schema: IFC4X3_ADD2
    family: ifc
    published: {size: 403825, sha256: f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860}
    lf: {size: 403825, sha256: f67c8762b13a099c28082061e6f16b9ef1284ceec34069792afc702725675860}
    lines: 13984
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/Standards-builds/dcf43f7f167b2cdf8007c1ea1ceec32de772f44f/IFC/RELEASE/IFC4_3/HTML/IFC4X3_ADD2.exp
      - https://raw.githubusercontent.com/xBimTeam/XbimEssentials/e3c877712aeff39813219b9dd13383c266d07055/Schemas/IFC4X3_ADD2.exp
      - https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/HTML/IFC4X3_ADD2.exp

  - id: ifc4x3-add1
    title: IFC4X3 ADD1
    schema: IFC4X3_ADD1
    family: ifc
    published: {size: 403406, sha256: 75d9261a8d4636618fedb5a90d4e63bb27bdf4407641e16b9bd703e26301b7de}
    lf: {size: 403406, sha256: 75d9261a8d4636618fedb5a90d4e63bb27bdf4407641e16b9bd703e26301b7de}
    lines: 13971
    addresses:
      - https://raw.githubusercontent.com/xBimTeam/XbimEssentials/e3c877712aeff39813219b9dd13383c266d07055/Schemas/IFC4X3_ADD1.exp

  # The only copy that was found. It may have been patched.
  - id: ifc4x3-tc1
    title: IFC4X3 TC1
    schema: IFC4X3_TC1
    family: ifc
    published: {size: 401788, sha256: 722b706b57949ba78c6bbf8252d0f5c6e48d1bc91774732a8576b611a80c9248}
    lf: {size: 401788, sha256: 722b706b57949ba78c6bbf8252d0f5c6e48d1bc91774732a8576b611a80c9248}
    lines: 13933
    addresses:
      - https://raw.githubusercontent.com/I-Sokolov/RDFSmokeTests/6137c9a5431b05237dfd3f9381df743f1c9f6534/TestData/schemas/IFC4X3_TC1.exp

  - id: ifc4x3-rc4
    title: IFC4X3 RC4
    schema: IFC4X3_RC4
    family: ifc
    published: {size: 406371, sha256: 9b7d0c3e187f4bd609ef96e2083f25ddcc8f66c6e97f48513bfeec4361980065}
    lf: {size: 406371, sha256: 9b7d0c3e187f4bd609ef96e2083f25ddcc8f66c6e97f48513bfeec4361980065}
    lines: 14042
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x3_RC4.exp

  - id: ifc4x3-rc3
    title: IFC4X3 RC3
    schema: IFC4X3_RC3
    family: ifc
    published: {size: 404554, sha256: 68497dc9d6e712fd8366c1ca9cfb9d97b34448d2c262dc794349de5b153a1dca}
    lf: {size: 404554, sha256: 68497dc9d6e712fd8366c1ca9cfb9d97b34448d2c262dc794349de5b153a1dca}
    lines: 13957
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x3_RC3.exp

  - id: ifc4x3-rc2
    title: IFC4X3 RC2
    schema: IFC4X3_RC2
    family: ifc
    published: {size: 403153, sha256: d7af65a855f5239e4b1dc58dcd60fe241223777838e3876f84a934d72af77d69}
    lf: {size: 403153, sha256: d7af65a855f5239e4b1dc58dcd60fe241223777838e3876f84a934d72af77d69}
    lines: 13971
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x3_RC2.exp

  - id: ifc4x3-rc1
    title: IFC4X3 RC1
    schema: IFC4X3_RC1
    family: ifc
    published: {size: 401072, sha256: 604971acd7b4a53d5b94b050721d64f8e576b1161c573a5cbaa8903f4a274a5d}
    lf: {size: 401072, sha256: 604971acd7b4a53d5b94b050721d64f8e576b1161c573a5cbaa8903f4a274a5d}
    lines: 13880
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x3_RC1.exp

  - id: ifc4x2
    title: IFC4X2
    schema: IFC4X2
    family: ifc
    published: {size: 386392, sha256: d04c43f3daf94312115e5cb816066969de0ace801446aa9c28260fc0bb490e33}
    lf: {size: 373508, sha256: b3d4ae9aab3123b25d0344bef05222e7545a1f2f2debcb274283e7571c7ea6e6}
    lines: 12885
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x2.exp

  - id: ifc4x1
    title: IFC4X1
    schema: IFC4X1
    family: ifc
    published: {size: 379875, sha256: 0d3471e3e2fdc083321e9ffbee281ea58f48040eab1b7007bf32a5f41891c5dd}
    lf: {size: 367246, sha256: c925161d130bf6d41c81bdab4fca25c959be91593b8a35c6d75d665df79b61d1}
    lines: 12630
    addresses:
      - https://raw.githubusercontent.com/buildingSMART/IFC4.3.x-development/ef03d8195ecc311b346d0e31691db3c2318d59c8/reference_schemas/IFC4x1.exp

# Old and unofficial names, with the editions that may fit such data. Case and separators do not
# count in a name, and a final * stands for any ending.
aliases:
  - names: [AP203, AP203_E1, CONFIG_CONTROL_DESIGN_LF, CONFIGURATION_CONTROL_DESIGN]
    editions: [ap203e1, ap203e2]
  - names: [AP203_E2*, AP203_CONFIGURATION_CONTROLLED_3D_DESIGN*, CONFIGURATION_CONTROL_3D_DESIGN*, CCD_CLA_GVP_AST*]
    editions: [ap203e2]
  - names: [AP214, AP214_IS, AP214_DIS, AP214_CD, AUTOMOTIVE_DESIGN_CC*, AUTOMOTIVE_DESIGN_LF, AUTOMOTIVE_DESIGN_MIM*]
    editions: [ap214e1, ap214e2, ap214e3]
  - names: [AP242, AP242_MANAGED_MODEL_BASED_3D_ENGINEERING, AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM]
    editions: [ap242e1, ap242e2, ap242e3, ap242e4]
  - names: [PRODUCT_LIFE_CYCLE_SUPPORT, AP239_PRODUCT_LIFE_CYCLE_SUPPORT]
    editions: [ap239e1-arm, ap239e2-arm, ap239e1-dexlib]
  - names: [IFC2X3_FINAL, IFC2X3_TC1, IFC2X3_RC*]
    editions: [ifc2x3]
  - names: [IFC4_ADD*, IFC4_RC*, IFC4_TC1, IFC4_FINAL, IFC2X4*]
    editions: [ifc4]
  - names: [IFC4X1_FINAL, IFC4X1_RC*]
    editions: [ifc4x1]
  - names: [IFC4X3, IFC4X3_FINAL, IFC4X3_DEV*, IFC4X3_ADD*, IFC4X3_RC*, IFC4X3_TC*]
    editions: [ifc4x3-add2, ifc4x3-add1, ifc4x3-tc1, ifc4x3-rc4, ifc4x3-rc3, ifc4x3-rc2, ifc4x3-rc1]
  # Modules that exporters name beside AP203's first edition, which has no colours or layers.
  - names: [SHAPE_APPEARANCE_LAYER*, GEOMETRIC_VALIDATION_PROPERTIES_MIM]
    editions: [ap203e1, ap203e2, ap214e1, ap214e2, ap214e3]
    supplement: true
