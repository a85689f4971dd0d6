from greenvendor.problem_sets._command import main

raise SystemExit(main())
