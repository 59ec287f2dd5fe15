openapi: 3.0.3
info:
  title: Makewhole API
  version: '1'
  description: |
    Operating-loss claims, from the fuel deal to the invoice. Send `Authorization: Bearer TOKEN`.
    `POST /api/v1/submissions` takes a whole event, and gives the link at which an officer signs it.

    - Money and quantities go out as decimal strings. A JSON number that comes in is read exactly.
    - Times carry an offset. Errors are RFC 9457 problem details.
    - Any POST takes an `Idempotency-Key`. A PUT or DELETE of a deal, a file or a draft needs `If-Match`.
    - A list is in the order in which its items changed. Keep its last `cursor` to get later changes.
    - Answers may gain fields, and their enumerations may gain values. Nothing is taken away.
paths:
  /api/v1/me:
    get:
      operationId: getMe
      description: Any token will do.
      summary: Describe this token
      tags:
      - me
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Token'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/submissions:
    post:
      operationId: submit
      description: |-
        It drafts a dispute for each day, and gives the link at which an officer signs them. A dry run answers
        200, with any faults. A real one answers 201, or 422 with its faults. Over 200 items or 32 KB of
        files, either answers 202.

        Needs the scope `claims:write`.
      summary: Submit an event's deals and claims, all or nothing
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: header
        name: Prefer
        schema:
          type: string
        description: '`respond-async` always makes it a job.'
      tags:
      - submissions
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SubmissionJsonRequest'
            examples:
              AnEvent:
                value:
                  dry_run: true
                  deals:
                  - reference: NG-1001
                    supplier: Sample Gas Marketing
                    gas_day: '2021-02-13'
                    quantity: '24000'
                    price: '400.00'
                    variable_charges: '1200.00'
                    shares:
                    - resource: PEAKER_1
                      quantity: '16000'
                    - resource: PEAKER_2
                      quantity: '8000'
                  claims:
                  - resource: BATTERY_1
                    operating_day: '2021-02-13'
                    afc: '2850.00'
                summary: An event
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/SubmissionFilesRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Submission'
          description: Done
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Submission'
          description: Made
        '202':
          headers:
            Retry-After:
              schema:
                type: integer
              description: In seconds.
            Location:
              schema:
                type: string
              required: true
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Submission'
          description: 'Begun: poll its Location'
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/submissions/{id}:
    get:
      operationId: getSubmission
      description: |-
        Its outcome is kept for 7 days.

        Needs the scope `claims:write`.
      summary: Poll a submission
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - submissions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Submission'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/estimate:
    get:
      operationId: getEstimate
      description: |-
        It also tells you which days can be claimed, their deadlines, and your Resources on each. With no days
        given, it covers those that can still be claimed or have a draft.

        Needs the scope `claims:read`, and the role QSE analyst or QSE officer.
      summary: Estimate what the QSE's deals and claims would be paid
      parameters:
      - in: query
        name: first_day
        schema:
          type: string
          format: date
      - in: query
        name: last_day
        schema:
          type: string
          format: date
      - in: query
        name: only_possible_losses
        schema:
          type: boolean
          default: false
        description: Add no line on a day when the fuel and ERCOT's data rule a loss
          out.
      tags:
      - estimate
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimate'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/estimate/own-data:
    post:
      operationId: loadOwnData
      description: |-
        Nobody else sees them, and no run uses them.

        Needs the scope `claims:write`.
      summary: Load your own prices or meter data, to estimate before ERCOT's are
        in
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - estimate
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/OwnDataRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnRows'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/estimate/calculation:
    get:
      operationId: getEstimateCalculation
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: Read the calculation of one line of the estimate, interval by interval
      parameters:
      - in: query
        name: operating_day
        schema:
          type: string
          format: date
        required: true
      - in: query
        name: resource
        schema:
          type: string
          minLength: 1
          maxLength: 64
        required: true
      tags:
      - estimate
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EstimateCalculation'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/deals:
    get:
      operationId: listDeals
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: List the QSE's fuel deals
      parameters:
      - in: query
        name: cancelled
        schema:
          type: boolean
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: kind
        schema:
          enum:
          - purchase
          - storage_draw
          - imbalance
          - sell_back
          type: string
          x-spec-enum-id: 94c80130902970ce
          minLength: 1
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: operating_day
        schema:
          type: string
          format: date
        description: Those whose delivery meets this day.
      - in: query
        name: provisional
        schema:
          type: boolean
      - in: query
        name: resource
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: supplier
        schema:
          type: string
          minLength: 1
          maxLength: 10000
      tags:
      - deals
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DealPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: addDeal
      description: Needs the scope `claims:write`.
      summary: Enter a deal
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - deals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DealRequest'
            examples:
              APurchase:
                value:
                  reference: NG-1001
                  supplier: Sample Gas Marketing
                  gas_day: '2021-02-13'
                  quantity: '24000'
                  price: '400.00'
                  variable_charges: '1200.00'
                  shares:
                  - resource: PEAKER_1
                    quantity: '16000'
                  - resource: PEAKER_2
                    quantity: '8000'
                summary: A purchase
        required: true
      security:
      - token: []
      responses:
        '201':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deal'
          description: Made
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/deals/{id}:
    get:
      operationId: getDeal
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: Read a deal
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - deals
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deal'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    put:
      operationId: changeDeal
      description: |-
        A filed dispute that draws on it then needs signing again. Until it is, ERCOT sees what was filed.

        Needs the scope `claims:write`.
      summary: Replace a deal's terms
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you last read, or `*`.
        required: true
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - deals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DealRequest'
            examples:
              APurchase:
                value:
                  reference: NG-1001
                  supplier: Sample Gas Marketing
                  gas_day: '2021-02-13'
                  quantity: '24000'
                  price: '400.00'
                  variable_charges: '1200.00'
                  shares:
                  - resource: PEAKER_1
                    quantity: '16000'
                  - resource: PEAKER_2
                    quantity: '8000'
                summary: A purchase
        required: true
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deal'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '412':
          $ref: '#/components/responses/changed'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '428':
          $ref: '#/components/responses/etag-needed'
        '429':
          $ref: '#/components/responses/rate-limited'
    delete:
      operationId: cancelDeal
      description: |-
        It stays on the record, and a PUT brings it back.

        Needs the scope `claims:write`.
      summary: Cancel a deal
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you last read, or `*`.
        required: true
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - deals
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deal'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '412':
          $ref: '#/components/responses/changed'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '428':
          $ref: '#/components/responses/etag-needed'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/plants:
    get:
      operationId: listPlants
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: List the Resources that each of the QSE's plants feeds
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - plants
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlantUnitPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: savePlants
      description: |-
        A deal that names a plant and has no shares is shared among its units. Saved deals keep their shares,
        unless `share_again` is true.

        Needs the scope `claims:write`.
      summary: Describe, change or remove plants
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - plants
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlantsRequest'
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Redrafted'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/gas-prices:
    get:
      operationId: listGasPrices
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: List the QSE's own index prices
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: gas_day
        schema:
          type: string
          format: date
      - in: query
        name: index
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - gas-prices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/GasPricePage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: saveGasPrices
      description: |-
        Each deal that rests on a changed price gets a new version. ERCOT sees only the prices that are signed
        with a filed deal.

        Needs the scope `claims:write`.
      summary: Add or correct index prices
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - gas-prices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/GasPricesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PricesSaved'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/evidence:
    get:
      operationId: listEvidence
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: List the QSE's files of evidence
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: deal
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: sha256
        schema:
          type: string
          minLength: 1
          maxLength: 10000
      tags:
      - evidence
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EvidencePage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: addEvidence
      description: |-
        With no `deals` or `disputes`, each file supports the deals whose reference or invoice number is in
        its name. A file with the name and content of an earlier one is that one.

        Needs the scope `claims:write`.
      summary: Upload evidence
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - evidence
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewEvidenceRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AddedEvidence'
          description: Made
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/evidence/{id}:
    get:
      operationId: getEvidence
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: Read what a file supports
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - evidence
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evidence'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    put:
      operationId: linkEvidence
      description: |-
        What was filed with it keeps it.

        Needs the scope `claims:write`.
      summary: Replace what a file supports
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you last read, or `*`.
        required: true
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - evidence
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EvidenceRequest'
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Evidence'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '412':
          $ref: '#/components/responses/changed'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '428':
          $ref: '#/components/responses/etag-needed'
        '429':
          $ref: '#/components/responses/rate-limited'
    delete:
      operationId: removeEvidence
      description: |-
        It is untied, and is no longer listed or checked. Uploading it again brings it back.

        Needs the scope `claims:write`.
      summary: Remove a file that ERCOT does not have
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you last read, or `*`.
        required: true
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - evidence
      security:
      - token: []
      responses:
        '204':
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '412':
          $ref: '#/components/responses/changed'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '428':
          $ref: '#/components/responses/etag-needed'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/evidence/{id}/file:
    get:
      operationId: getEvidenceFile
      description: |-
        ERCOT can download only what was filed or sent to it.

        Needs the scope `claims:read`.
      summary: Download a file of evidence
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - evidence
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            '*/*':
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/evidence/{id}/reading:
    get:
      operationId: getEvidenceReading
      description: Needs the scope `claims:read`.
      summary: Read how far a file's reading has come, and the lines that were found
        in it
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - evidence
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reading'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/matches:
    get:
      operationId: getMatches
      description: |-
        A match shows that a deal and a document agree, and not that the document is genuine.

        Needs the scope `claims:read`, and the role QSE analyst or QSE officer.
      summary: Check all the QSE's deals against all its files
      parameters:
      - in: query
        name: deal
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: verdict
        schema:
          enum:
          - differs
          - not_found
          - matches
          type: string
          x-spec-enum-id: dfcb8bc021c4d968
          minLength: 1
      tags:
      - matches
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Matches'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes:
    get:
      operationId: listDisputes
      description: |-
        One is listed again whenever its draft or its timeline changes. ERCOT sees all but drafts.

        Needs the scope `claims:read`.
      summary: List disputes
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: first_day
        schema:
          type: string
          format: date
      - in: query
        name: kind
        schema:
          enum:
          - operating_loss
          - invoice
          type: string
          x-spec-enum-id: b9f479c3e7ac13d2
          minLength: 1
      - in: query
        name: last_day
        schema:
          type: string
          format: date
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: qse
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: status
        schema:
          enum:
          - draft
          - not_started
          - open
          - rejected
          - withdrawn
          - adr
          - closed
          - sealed
          - entered
          type: string
          x-spec-enum-id: 739f2c150827cd5f
          minLength: 1
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DisputePage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: draftDispute
      description: Needs the scope `claims:write`.
      summary: Draft the dispute for one Operating Day
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewDraftRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: Made
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}:
    get:
      operationId: getDispute
      description: Needs the scope `claims:read`.
      summary: Read a dispute, with its decision, requests and timeline
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/draft:
    get:
      operationId: getDraft
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: 'Read a dispute''s draft: its lines, storage costs, contact and reasons'
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    put:
      operationId: changeDraft
      description: |-
        A line that you leave out is removed, and a submission brings it back only by naming it.

        Needs the scope `claims:write`.
      summary: Replace a dispute's draft
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you last read, or `*`.
        required: true
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DraftRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          headers:
            ETag:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Draft'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '412':
          $ref: '#/components/responses/changed'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '428':
          $ref: '#/components/responses/etag-needed'
        '429':
          $ref: '#/components/responses/rate-limited'
    delete:
      operationId: discardDraft
      description: |-
        Its deals and files stay.

        Needs the scope `claims:write`.
      summary: Discard a dispute that was never filed
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you last read, or `*`.
        required: true
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      security:
      - token: []
      responses:
        '204':
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '412':
          $ref: '#/components/responses/changed'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '428':
          $ref: '#/components/responses/etag-needed'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/filing:
    get:
      operationId: getFiling
      description: Needs the scope `claims:read`.
      summary: Read the revision of a dispute that is on file, with its deals and
        evidence
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Filing'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/matches:
    get:
      operationId: getFiledMatches
      description: Needs the scope `claims:read`.
      summary: 'Check a dispute''s deals as ERCOT does: as they were filed, against
        the files that it was sent'
      parameters:
      - in: query
        name: deal
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: path
        name: id
        schema:
          type: string
        required: true
      - in: query
        name: verdict
        schema:
          enum:
          - differs
          - not_found
          - matches
          type: string
          x-spec-enum-id: dfcb8bc021c4d968
          minLength: 1
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Matches'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/receipt:
    get:
      operationId: getReceipt
      description: Needs the scope `claims:read`, and the role QSE analyst or QSE
        officer.
      summary: Download the receipt for the signature on that revision
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/pdf:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/letter:
    get:
      operationId: getDecisionLetter
      description: Needs the scope `claims:read`.
      summary: Download the letter of the decision that stands
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/pdf:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/answers:
    post:
      operationId: answerRequest
      description: Needs the scope `disputes:respond`.
      summary: Answer a request for information
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AnswerRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/AnswerWithFilesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/messages:
    post:
      operationId: sendMessage
      description: |-
        It starts no clock, and stops none.

        Needs the scope `disputes:respond`.
      summary: Send a message to ERCOT
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MessageRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/MessageWithFilesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/accept-exceptions:
    post:
      operationId: acceptExceptions
      description: |-
        Here and in the other responses to a decision, QSE finance can act only on a dispute of an invoice.

        Needs the scope `disputes:respond`, and the role QSE officer or QSE finance.
      summary: Accept a decision's exceptions
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AcceptanceRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/reject-exceptions:
    post:
      operationId: rejectExceptions
      description: |-
        The granted part is still paid, and ERCOT looks again at the rest.

        Needs the scope `disputes:respond`, and the role QSE officer or QSE finance.
      summary: Reject a decision's exceptions
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ObjectionRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ObjectionWithFilesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/start-adr:
    post:
      operationId: startAdr
      description: |-
        Its status becomes `adr`, but this is not the request that the Protocols require. ERCOT's own form
        must reach its Legal Department by `adr_form_due`, complete, or the claim is waived.

        Needs the scope `disputes:respond`, and the role QSE officer or QSE finance.
      summary: Hold a dispute open for Alternative Dispute Resolution
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ObjectionRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ObjectionWithFilesRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/disputes/{id}/withdraw:
    post:
      operationId: withdrawDispute
      description: |-
        If it was paid, the next run takes the money back.

        Needs the scope `disputes:respond`, and the role QSE officer or QSE finance.
      summary: Withdraw a dispute
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - disputes
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithdrawalRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices:
    get:
      operationId: listInvoices
      description: |-
        An issued invoice never changes, but it is listed again when a payment is recorded.

        Needs the scope `invoices:read`.
      summary: List invoices
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: issued_from
        schema:
          type: string
          format: date
      - in: query
        name: issued_until
        schema:
          type: string
          format: date
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: operating_day
        schema:
          type: string
          format: date
        description: Those with a line for this day.
      - in: query
        name: qse
        schema:
          type: string
          minLength: 1
          maxLength: 64
      tags:
      - invoices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvoicePage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices/{id}:
    get:
      operationId: getInvoice
      description: Needs the scope `invoices:read`.
      summary: Read an invoice
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - invoices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Invoice'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices/{id}/pdf:
    get:
      operationId: getInvoicePdf
      description: Needs the scope `invoices:read`.
      summary: Download an invoice as a PDF
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - invoices
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/pdf:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices/{id}/xml:
    get:
      operationId: getInvoiceXml
      description: Needs the scope `invoices:read`.
      summary: Download an invoice in ERCOT's XML form
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - invoices
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/xml:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices/{id}/csv:
    get:
      operationId: getInvoiceCsv
      description: Needs the scope `invoices:read`.
      summary: Download an invoice's amounts by interval
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - invoices
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices/{id}/dispute:
    post:
      operationId: disputeInvoice
      description: |-
        It needs no attestation, so it is filed at once. The invoice must still be paid.

        Needs the scope `disputes:respond`, and the role QSE officer or QSE finance.
      summary: Dispute an invoice, or amend that dispute
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - invoices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InvoiceDisputeRequest'
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/InvoiceDisputeWithFilesRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Dispute'
          description: Made
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/invoices/{id}/calculation:
    get:
      operationId: getInvoiceCalculation
      description: Needs the scope `invoices:read`.
      summary: Read the calculation of one day of an invoice, interval by interval
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      - in: query
        name: operating_day
        schema:
          type: string
          format: date
        description: The invoice's first, if it is left out.
      tags:
      - invoices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvoiceCalculation'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/receipts:
    post:
      operationId: recordReceipts
      description: Needs the scope `payments:write`.
      summary: Record receipts, all or none. One that is recorded already is passed
        over
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - receipts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewReceiptsRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CheckedReceipts'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/cash-entries:
    get:
      operationId: listCashEntries
      description: |-
        A QSE gets those on its own invoices. An entry is listed again when it is reversed.

        Needs the scope `payments:read`.
      summary: List receipts, payouts and their reversals
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: first_day
        schema:
          type: string
          format: date
      - in: query
        name: invoice
        schema:
          type: string
          minLength: 1
          maxLength: 10000
      - in: query
        name: kind
        schema:
          enum:
          - receipt
          - payout
          type: string
          x-spec-enum-id: 6a88db333526f292
          minLength: 1
      - in: query
        name: last_day
        schema:
          type: string
          format: date
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: qse
        schema:
          type: string
          minLength: 1
          maxLength: 64
      tags:
      - cash-entries
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CashEntryPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/cash-entries/{id}/reverse:
    post:
      operationId: reverseCashEntry
      description: Needs the scope `payments:write`.
      summary: Reverse a receipt or a payout, by a new entry that is dated today
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - cash-entries
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CashEntry'
          description: Made
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/cash-positions/{id}:
    get:
      operationId: getCashPosition
      description: Needs the scope `payments:read`, and the role ERCOT reviewer or
        ERCOT settlements or ERCOT approver or Auditor or ERCOT finance.
      summary: Read what has come in on an issue's invoices, and what can be paid
        out
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - cash-positions
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CashPosition'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/payout-batches:
    get:
      operationId: listPayoutBatches
      description: Needs the scope `payments:read`, and the role ERCOT reviewer or
        ERCOT settlements or ERCOT approver or Auditor or ERCOT finance.
      summary: List payout batches
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - payout-batches
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PayoutBatchPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: makePayoutBatch
      description: Needs the scope `payments:write`.
      summary: Make a batch of every share that has an account and is not held back
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - payout-batches
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewBatchRequest'
        required: true
      security:
      - token: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PayoutBatch'
          description: Made
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/payout-batches/{id}:
    get:
      operationId: getPayoutBatch
      description: Needs the scope `payments:read`, and the role ERCOT reviewer or
        ERCOT settlements or ERCOT approver or Auditor or ERCOT finance.
      summary: Read a payout batch
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - payout-batches
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PayoutBatch'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/payout-batches/{id}/file:
    get:
      operationId: getPayoutBatchFile
      description: |-
        The batch's history records it. It is refused after any news that could stop the batch.

        Needs the scope `payments:write`.
      summary: Download a batch's open payments, for the bank
      parameters:
      - in: query
        name: despite_warnings
        schema:
          type: boolean
          default: false
        description: Give it although an account was replaced, or the like.
      - in: query
        name: format
        schema:
          enum:
          - csv
          - pain.001.001.09
          - pain.001.001.03
          type: string
          x-spec-enum-id: 8f33583fb9b060e5
          default: pain.001.001.09
          minLength: 1
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - payout-batches
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/payout-batches/{id}/confirm:
    post:
      operationId: confirmPayoutBatch
      description: Needs the scope `payments:write`.
      summary: Confirm payments as sent, and book them. The others stay open
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - payout-batches
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmationRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PayoutBatch'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/payout-batches/{id}/cancel:
    post:
      operationId: cancelPayoutBatch
      description: Needs the scope `payments:write`.
      summary: Cancel what is still open in a batch. Make sure first that the bank
        will not send it
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - payout-batches
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PayoutBatch'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/hold-backs:
    get:
      operationId: listHoldBacks
      description: Needs the scope `payments:read`.
      summary: List the invoices whose payouts are held back. A QSE gets its own
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - hold-backs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HoldBackPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: holdBack
      description: Needs the scope `payments:write`.
      summary: Keep an invoice's share out of every new batch
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - hold-backs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewHoldBackRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HoldBack'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/hold-backs/{id}:
    delete:
      operationId: releaseHoldBack
      description: Needs the scope `payments:write`.
      summary: Release a hold-back
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - hold-backs
      security:
      - token: []
      responses:
        '204':
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/journal:
    get:
      operationId: getJournal
      description: Needs the scope `payments:read`, and the role ERCOT reviewer or
        ERCOT settlements or ERCOT approver or Auditor or ERCOT finance.
      summary: 'Read the journal: invoices and payments as debits and credits, by
        day'
      parameters:
      - in: query
        name: first_day
        schema:
          type: string
          format: date
      - in: query
        name: last_day
        schema:
          type: string
          format: date
      tags:
      - journal
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Journal'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/notices:
    get:
      operationId: listNotices
      description: Any token will do.
      summary: List Market Notices
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: issued_from
        schema:
          type: string
          format: date
      - in: query
        name: issued_until
        schema:
          type: string
          format: date
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      tags:
      - notices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NoticePage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/notices/{id}:
    get:
      operationId: getNotice
      description: Any token will do.
      summary: Read a Market Notice
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - notices
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Notice'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/notices/{id}/pdf:
    get:
      operationId: getNoticePdf
      description: Any token will do.
      summary: Download a Market Notice as a PDF
      parameters:
      - in: path
        name: id
        schema:
          type: string
        required: true
      tags:
      - notices
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/pdf:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/market-uploads:
    get:
      operationId: listMarketUploads
      description: Needs the scope `market:write`.
      summary: List uploads of market data
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: table
        schema:
          enum:
          - prices
          - generation
          - load
          - cop
          - positions
          - fuel_index
          - alerts
          - fuel_index_stand_in
          - qses
          - resources
          - configurations
          - nodes
          - costs
          - periods
          - parameters
          - holidays
          - statement_dates
          - published_margin
          type: string
          x-spec-enum-id: 235bc8bcac1388eb
          minLength: 1
      tags:
      - market-uploads
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MarketUploadPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: startMarketUpload
      description: |-
        Nothing is loaded until it is `checked` and you confirm it. Each table needs the role that keeps it.

        Needs the scope `market:write`.
      summary: Check files of market data
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - market-uploads
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewMarketUploadRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          headers:
            Retry-After:
              schema:
                type: integer
              description: In seconds.
            Location:
              schema:
                type: string
              required: true
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MarketUpload'
          description: 'Begun: poll its Location'
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/market-uploads/{id}:
    get:
      operationId: getMarketUpload
      description: Needs the scope `market:write`.
      summary: Read an upload, and what its check found
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - market-uploads
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MarketUpload'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/market-uploads/{id}/confirm:
    post:
      operationId: confirmMarketUpload
      description: |-
        If other data has come in since, it is checked again instead, and needs confirming again.

        Needs the scope `market:write`.
      summary: Load what was checked, all or nothing
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - market-uploads
      security:
      - token: []
      responses:
        '202':
          headers:
            Retry-After:
              schema:
                type: integer
              description: In seconds.
            Location:
              schema:
                type: string
              required: true
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MarketUpload'
          description: 'Begun: poll its Location'
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/market-uploads/{id}/discard:
    post:
      operationId: discardMarketUpload
      description: Needs the scope `market:write`.
      summary: Discard an upload that has not been loaded
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - market-uploads
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MarketUpload'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/runs:
    get:
      operationId: listRuns
      description: Needs the scope `runs:read`.
      summary: List runs
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          maxLength: 100
        description: From the page before. That of the last page later gives what
          has changed since.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          default: 100
      - in: query
        name: operating_day
        schema:
          type: string
          format: date
      - in: query
        name: state
        schema:
          enum:
          - computing
          - ready
          - approved
          - issued
          - unchanged
          - set_aside
          type: string
          x-spec-enum-id: 5e0601aa3d64ce3c
          minLength: 1
      tags:
      - runs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunPage'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
    post:
      operationId: startRun
      description: |-
        It freezes the granted claims and the latest market data. A second person approves it on its page.

        Needs the scope `runs:write`.
      summary: Start a run
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      tags:
      - runs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewRunRequest'
        required: true
      security:
      - token: []
      responses:
        '202':
          headers:
            Retry-After:
              schema:
                type: integer
              description: In seconds.
            Location:
              schema:
                type: string
              required: true
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
          description: 'Begun: poll its Location'
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/runs/{id}:
    get:
      operationId: getRun
      description: Needs the scope `runs:read`.
      summary: Read a run
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - runs
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/runs/{id}/amounts:
    get:
      operationId: getRunAmounts
      description: Needs the scope `runs:read`.
      summary: Download a computed run's amounts, as `settle` writes them
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - runs
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            text/csv:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/runs/{id}/case:
    get:
      operationId: getRunCase
      description: Needs the scope `runs:read`.
      summary: Download a run's whole case, which `settle` recomputes
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - runs
      security:
      - token: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
            application/zip:
              schema:
                type: string
                format: binary
          description: The file
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '410':
          $ref: '#/components/responses/file-missing'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/runs/{id}/set-aside:
    post:
      operationId: setRunAside
      description: Needs the scope `runs:write`.
      summary: Void a run that failed, is stale or is not needed
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: 'Makes a retry safe: the same request again gets the first answer.'
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - runs
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SettingAsideRequest'
        required: true
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
          description: Done
        '400':
          $ref: '#/components/responses/malformed'
        '401':
          $ref: '#/components/responses/unauthenticated'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/not-found'
        '409':
          $ref: '#/components/responses/refused'
        '413':
          $ref: '#/components/responses/too-large'
        '415':
          $ref: '#/components/responses/unsupported-media-type'
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
components:
  responses:
    changed:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: It has changed since you read it
    etag-needed:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: An If-Match header is needed
    file-missing:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: A stored file is missing
    forbidden:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: This token may not do that
    invalid:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: Something in the request must be fixed
    malformed:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: The request could not be read
    not-found:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: There is no such thing
    rate-limited:
      headers:
        Retry-After:
          schema:
            type: integer
          description: In seconds.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: Too many requests
    refused:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: That cannot be done right now
    too-large:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: That is too much at once
    unauthenticated:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: A valid token is needed
    unsupported-media-type:
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      description: The body is of the wrong type
  schemas:
    AcceptanceRequest:
      type: object
      properties:
        decision:
          type: integer
          maximum: 1000000000
          minimum: 1
          description: The number of the decision that you read.
        other_days:
          type: array
          items:
            type: string
            format: date
          description: To accept or reject for too, among those that the same letter
            covers.
          maxItems: 366
      required:
      - decision
      additionalProperties: false
    AddedEvidence:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Evidence'
      required:
      - results
    AnswerRequest:
      type: object
      properties:
        request:
          type: integer
          maximum: 1000000000
          minimum: 1
          description: The number of ERCOT's request.
        answer:
          type: string
          minLength: 1
          maxLength: 10000
        other_days:
          type: array
          items:
            type: string
            format: date
          description: To answer too, where the same question is open.
          maxItems: 366
      required:
      - answer
      - request
      additionalProperties: false
    AnswerWithFilesRequest:
      type: object
      properties:
        request:
          type: integer
          maximum: 1000000000
          minimum: 1
          description: The number of ERCOT's request.
        answer:
          type: string
          minLength: 1
          maxLength: 10000
        other_days:
          type: array
          items:
            type: string
            format: date
          description: To answer too, where the same question is open.
          maxItems: 366
        files:
          type: array
          items:
            type: string
            format: binary
          maxItems: 10000
      required:
      - answer
      - request
      additionalProperties: false
    BatchPayment:
      type: object
      properties:
        invoice:
          type: string
        qse:
          type: string
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: Positive.
        account_ending:
          type: string
          nullable: true
          description: With none, it waits.
        end_to_end_id:
          type: string
        is_open:
          type: boolean
          description: It is neither confirmed as sent nor canceled.
        cash_entry:
          type: string
          nullable: true
          description: Once it is confirmed as sent.
      required:
      - invoice
      - qse
      - amount
      - account_ending
      - end_to_end_id
      - is_open
      - cash_entry
    CashEntry:
      type: object
      properties:
        id:
          type: string
          description: Such as P-000012.
        kind:
          enum:
          - receipt
          - payout
          type: string
          x-spec-enum-id: 6a88db333526f292
          description: A reversal has the kind of the entry that it reverses.
        invoice:
          type: string
        qse:
          type: string
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: 'Positive: money came to ERCOT. Negative: it left.'
        day:
          type: string
          format: date
        reference:
          type: string
          description: The bank's.
        account_ending:
          type: string
          nullable: true
          description: Where a payout went.
        end_to_end_id:
          type: string
          nullable: true
          description: Of a payout's wire.
        reverses:
          type: string
          nullable: true
        reversed_by:
          type: string
          nullable: true
        recorded_at:
          type: string
          format: date-time
      required:
      - id
      - kind
      - invoice
      - qse
      - amount
      - day
      - reference
      - account_ending
      - end_to_end_id
      - reverses
      - reversed_by
      - recorded_at
    CashEntryPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/CashEntry'
      required:
      - removed
      - cursor
      - has_more
      - results
    CashPosition:
      type: object
      properties:
        id:
          type: string
          description: The number of the issue's Market Notice.
        billed:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        received:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        paid_out:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        batched:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: In open batches.
        shares:
          type: array
          items:
            $ref: '#/components/schemas/PayoutShare'
          description: Of the money on hand that is in no batch.
        digest:
          type: string
          description: Send it to make a batch of just these shares.
      required:
      - id
      - billed
      - received
      - paid_out
      - batched
      - shares
      - digest
    ChargeCalculation:
      type: object
      description: The QSE's own figures in one interval, and the market's totals
        that its charges rest on.
      properties:
        when:
          $ref: '#/components/schemas/When'
        lcapcsamt:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: The capacity-short charge.
        lalcapamt:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: The uplift.
        aml:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Metered load, MWh.
        hasl:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Committed capacity, MW.
        net_purchases:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Bought, less sold, MW.
        lcapcap:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Capacity, MW.
        lcapsf:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Shortfall, MW.
        market_paid:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: Paid for operating losses, in all.
        market_pool:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: Charged to all short QSEs.
        market_load:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: The market's load, MWh.
        market_shortfall:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: The market's shortfall, MW.
        oplcaptot:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Generation that was paid, MWh.
      required:
      - when
      - lcapcsamt
      - lalcapamt
      - aml
      - hasl
      - net_purchases
      - lcapcap
      - lcapsf
      - market_paid
      - market_pool
      - market_load
      - market_shortfall
      - oplcaptot
    ChargesMatch:
      type: object
      properties:
        verdict:
          enum:
          - shown
          - not_shown
          - not_variable
          type: string
          x-spec-enum-id: 3aa69ddfacecface
        claimed:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
        shown:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
        detail:
          type: string
        lines:
          type: array
          items:
            $ref: '#/components/schemas/Citation'
      required:
      - verdict
      - claimed
      - shown
      - detail
      - lines
    Charging:
      type: object
      description: Energy that a storage unit drew, and discharged on the day of the
        claim.
      properties:
        charged_at:
          type: string
          default: ''
          description: For the record.
          maxLength: 200
        mwh:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $/MWh.
        efficiency_pct:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: Round trip, such as 85.
      required:
      - charged_at
      - mwh
      - price
      - efficiency_pct
    ChargingRequest:
      type: object
      description: Energy that a storage unit drew, and discharged on the day of the
        claim.
      properties:
        charged_at:
          type: string
          default: ''
          description: For the record.
          maxLength: 200
        mwh:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
        price:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $/MWh.
        efficiency_pct:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: Round trip, such as 85.
      required:
      - efficiency_pct
      - mwh
      - price
      additionalProperties: false
    CheckedReceipt:
      type: object
      properties:
        invoice:
          type: string
        reference:
          type: string
        is_new:
          type: boolean
          description: False if it was recorded already, and so was passed over.
        outstanding:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: On the invoice, after it.
        warning:
          type: string
          description: Why it may be a repeat. It is recorded all the same.
      required:
      - invoice
      - reference
      - is_new
      - outstanding
      - warning
    CheckedReceipts:
      type: object
      properties:
        receipts:
          type: array
          items:
            $ref: '#/components/schemas/CheckedReceipt'
      required:
      - receipts
    Citation:
      type: object
      properties:
        kind:
          enum:
          - purchase
          - sale
          - adjustment
          - variable_charge
          - fixed_charge
          - penalty
          - other
          type: string
          x-spec-enum-id: 1b8bf98a76ff7488
        page:
          type: integer
          description: From 1. In a workbook it is the sheet.
        row:
          type: integer
          nullable: true
          description: In a sheet, from 1.
        text:
          type: string
        first_gas_day:
          type: string
          format: date
          nullable: true
        last_gas_day:
          type: string
          format: date
          nullable: true
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Of all its days. A reversal's is below zero.
        unit:
          type: string
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        amount:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        invoice_number:
          type: string
        evidence:
          type: string
          description: The id of the file.
      required:
      - kind
      - page
      - row
      - text
      - first_gas_day
      - last_gas_day
      - quantity
      - unit
      - price
      - amount
      - invoice_number
      - evidence
    Claim:
      type: object
      description: A Resource's line of a dispute.
      properties:
        resource:
          type: string
          maxLength: 64
        afc:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: 'Storage: the charging cost, $ per MWh discharged. Left out,
            `charging` gives it.'
        charging:
          type: array
          items:
            $ref: '#/components/schemas/Charging'
          maxItems: 1000
        om_rate:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: The O&M rate claimed, $/MWh.
        heat_rate:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Under nprr1216, a generator's actual average heat rate, MMBtu/MWh.
            Attach its evidence.
        stated_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: In place of the estimate.
        note:
          type: string
          description: Such as a value of ERCOT's that you contest.
          maxLength: 10000
      required:
      - resource
      - afc
      - charging
      - om_rate
      - heat_rate
      - stated_amount
      - note
    ClaimRequest:
      type: object
      description: A Resource's line of a dispute.
      properties:
        resource:
          type: string
          minLength: 1
          maxLength: 64
        afc:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: 'Storage: the charging cost, $ per MWh discharged. Left out,
            `charging` gives it.'
        charging:
          type: array
          items:
            $ref: '#/components/schemas/ChargingRequest'
          maxItems: 1000
        om_rate:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: The O&M rate claimed, $/MWh.
        heat_rate:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: Under nprr1216, a generator's actual average heat rate, MMBtu/MWh.
            Attach its evidence.
        stated_amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '1234.50'
          nullable: true
          description: In place of the estimate.
        note:
          type: string
          description: Such as a value of ERCOT's that you contest.
          maxLength: 10000
      required:
      - resource
      additionalProperties: false
    ConfirmationRequest:
      type: object
      properties:
        payments:
          type: array
          items:
            $ref: '#/components/schemas/SentPaymentRequest'
          maxItems: 10000
      required:
      - payments
      additionalProperties: false
    Counts:
      type: object
      properties:
        added:
          type: integer
        changed:
          type: integer
        unchanged:
          type: integer
      required:
      - added
      - changed
      - unchanged
    DailyQuantity:
      type: object
      properties:
        gas_day:
          type: string
          format: date
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
      required:
      - gas_day
      - quantity
    DailyQuantityRequest:
      type: object
      properties:
        gas_day:
          type: string
          format: date
        quantity:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
      required:
      - gas_day
      - quantity
      additionalProperties: false
    DatedClaimRequest:
      type: object
      description: A Resource's line for a day. A field that is left out stays as
        it is in the draft.
      properties:
        resource:
          type: string
          minLength: 1
          maxLength: 64
        afc:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: 'Storage: the charging cost, $ per MWh discharged. Left out,
            `charging` gives it.'
        charging:
          type: array
          items:
            $ref: '#/components/schemas/ChargingRequest'
          maxItems: 1000
        om_rate:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: The O&M rate claimed, $/MWh.
        heat_rate:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: Under nprr1216, a generator's actual average heat rate, MMBtu/MWh.
            Attach its evidence.
        stated_amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '1234.50'
          nullable: true
          description: In place of the estimate.
        note:
          type: string
          description: Such as a value of ERCOT's that you contest.
          maxLength: 10000
        operating_day:
          type: string
          format: date
      required:
      - operating_day
      - resource
      additionalProperties: false
    DayCalculation:
      type: object
      properties:
        payments:
          type: array
          items:
            $ref: '#/components/schemas/PaymentCalculation'
        charges:
          type: array
          items:
            $ref: '#/components/schemas/ChargeCalculation'
      required:
      - payments
      - charges
    DayMatch:
      type: object
      properties:
        gas_day:
          type: string
          format: date
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: As claimed. All four figures are in the deal's unit.
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        shown_quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        shown_price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
      required:
      - gas_day
      - quantity
      - price
      - shown_quantity
      - shown_price
    Deal:
      type: object
      properties:
        reference:
          type: string
          description: Your own, unique within the QSE. It is kept in capitals.
          maxLength: 64
        kind:
          enum:
          - purchase
          - storage_draw
          - imbalance
          - sell_back
          type: string
          x-spec-enum-id: 94c80130902970ce
          default: purchase
        sells_back:
          type: string
          nullable: true
          description: A sale may name its purchase.
          maxLength: 64
        start:
          type: string
          format: date-time
          description: Of delivery, on a quarter hour.
        end:
          type: string
          format: date-time
          description: Not included.
        only_on:
          type: string
          format: date
          nullable: true
          description: The one Operating Day on which it counts.
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: The whole deal, over its whole window.
        unit:
          enum:
          - MMBtu
          - Dth
          - therm
          - Mcf
          - gal
          - bbl
          type: string
          x-spec-enum-id: c8c8a030ba8bffce
          default: MMBtu
        heat_content:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: MMBtu per unit, for Mcf, gal and bbl.
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: '$ per unit. For an index deal leave it out: it is the average.'
        retention_pct:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: The percent of the fuel that the pipeline keeps.
        variable_charges:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $. Left out, it is the sum of the shares'.
        fixed_charges:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: Likewise. They are recorded, and never counted.
        shares:
          type: array
          items:
            $ref: '#/components/schemas/Share'
          maxItems: 1000
        supplier:
          type: string
          default: ''
          description: Who sold it.
          maxLength: 200
        buyer:
          type: string
          default: ''
          description: Who bought it, if not the QSE.
          maxLength: 200
        invoice_number:
          type: string
          default: ''
          description: The supplier's.
          maxLength: 200
        trade_date:
          type: string
          format: date
          nullable: true
        provisional:
          type: boolean
          default: false
          description: There is only a trade confirmation so far.
        cancelled:
          type: boolean
          default: false
        plant:
          type: string
          nullable: true
          description: Without `shares`, the deal is shared among its units.
          maxLength: 64
        index:
          type: string
          nullable: true
          description: Each Gas Day needs one of your prices for it.
          maxLength: 64
        adder:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $/MMBtu, added to the index. It may be negative.
        index_prices:
          type: array
          items:
            $ref: '#/components/schemas/IndexPrice'
          readOnly: true
          description: Those that the deal rests on.
        daily_quantities:
          type: array
          items:
            $ref: '#/components/schemas/DailyQuantity'
          description: If it flows unevenly. They add up to `quantity`.
          maxItems: 10000
        sold_from:
          type: array
          items:
            type: string
            maxLength: 64
          description: 'Of a sale that names no purchase and no plant: the Resources
            whose purchases it lowers.'
          maxItems: 1000
        sold:
          type: array
          items:
            $ref: '#/components/schemas/Sold'
          readOnly: true
          description: 'Give shares as bought: sales are netted for you.'
        version:
          type: integer
          readOnly: true
          description: It goes up with each change.
        changed_at:
          type: string
          format: date-time
          readOnly: true
        evidence:
          type: array
          items:
            type: string
          readOnly: true
          description: The ids of the files that support it.
        id:
          type: string
          readOnly: true
          description: The same as its reference.
      required:
      - reference
      - kind
      - sells_back
      - start
      - end
      - only_on
      - quantity
      - unit
      - heat_content
      - price
      - retention_pct
      - variable_charges
      - fixed_charges
      - shares
      - supplier
      - buyer
      - invoice_number
      - trade_date
      - provisional
      - cancelled
      - plant
      - index
      - adder
      - index_prices
      - daily_quantities
      - sold_from
      - sold
      - version
      - changed_at
      - evidence
      - id
    DealMatch:
      type: object
      properties:
        deal:
          type: string
        version:
          type: integer
        verdict:
          enum:
          - differs
          - not_found
          - matches
          type: string
          x-spec-enum-id: dfcb8bc021c4d968
        causes:
          type: array
          items:
            enum:
            - price
            - quantity
            - days
            - taken
            - reversed
            - charges
            - doubt
            type: string
            x-spec-enum-id: a6a9255e67dd802c
        detail:
          type: string
        at_stake:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: Claimed and not shown. Below zero if the documents show more.
        days:
          type: array
          items:
            $ref: '#/components/schemas/DayMatch'
        lines:
          type: array
          items:
            $ref: '#/components/schemas/Citation'
          description: Those that it rests on, or differs from.
        variable_charges:
          allOf:
          - $ref: '#/components/schemas/ChargesMatch'
          nullable: true
          description: Null if it claims none.
      required:
      - deal
      - version
      - verdict
      - causes
      - detail
      - at_stake
      - days
      - lines
      - variable_charges
    DealPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Deal'
      required:
      - removed
      - cursor
      - has_more
      - results
    DealRequest:
      type: object
      properties:
        reference:
          type: string
          minLength: 1
          description: Your own, unique within the QSE. It is kept in capitals.
          maxLength: 64
        kind:
          enum:
          - purchase
          - storage_draw
          - imbalance
          - sell_back
          type: string
          x-spec-enum-id: 94c80130902970ce
          default: purchase
        sells_back:
          type: string
          nullable: true
          minLength: 1
          description: A sale may name its purchase.
          maxLength: 64
        start:
          type: string
          format: date-time
          description: Of delivery, on a quarter hour.
        end:
          type: string
          format: date-time
          description: Not included.
        gas_day:
          type: string
          format: date
          writeOnly: true
          description: 'In place of `start` and `end`: a Gas Day runs from 09:00 to
            09:00.'
        last_gas_day:
          type: string
          format: date
          writeOnly: true
          description: For a run of Gas Days.
        only_on:
          type: string
          format: date
          nullable: true
          description: The one Operating Day on which it counts.
        quantity:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: The whole deal, over its whole window.
        unit:
          enum:
          - MMBtu
          - Dth
          - therm
          - Mcf
          - gal
          - bbl
          type: string
          x-spec-enum-id: c8c8a030ba8bffce
          default: MMBtu
        heat_content:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: MMBtu per unit, for Mcf, gal and bbl.
        price:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: '$ per unit. For an index deal leave it out: it is the average.'
        retention_pct:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: The percent of the fuel that the pipeline keeps.
        variable_charges:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $. Left out, it is the sum of the shares'.
        fixed_charges:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: Likewise. They are recorded, and never counted.
        shares:
          type: array
          items:
            $ref: '#/components/schemas/ShareRequest'
          maxItems: 1000
        supplier:
          type: string
          default: ''
          description: Who sold it.
          maxLength: 200
        buyer:
          type: string
          default: ''
          description: Who bought it, if not the QSE.
          maxLength: 200
        invoice_number:
          type: string
          default: ''
          description: The supplier's.
          maxLength: 200
        trade_date:
          type: string
          format: date
          nullable: true
        provisional:
          type: boolean
          default: false
          description: There is only a trade confirmation so far.
        cancelled:
          type: boolean
          default: false
        plant:
          type: string
          nullable: true
          minLength: 1
          description: Without `shares`, the deal is shared among its units.
          maxLength: 64
        index:
          type: string
          nullable: true
          minLength: 1
          description: Each Gas Day needs one of your prices for it.
          maxLength: 64
        adder:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $/MMBtu, added to the index. It may be negative.
        daily_quantities:
          type: array
          items:
            $ref: '#/components/schemas/DailyQuantityRequest'
          description: If it flows unevenly. They add up to `quantity`.
          maxItems: 10000
        sold_from:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
          description: 'Of a sale that names no purchase and no plant: the Resources
            whose purchases it lowers.'
          maxItems: 1000
        per_day:
          type: boolean
          writeOnly: true
          default: false
          description: '`quantity` and the shares'' are for each day.'
        in_thousands:
          type: boolean
          writeOnly: true
          default: false
          description: Quantities are thousands of `unit`, as MDth.
        price_unit:
          enum:
          - $/MMBtu
          - $/Dth
          - $/therm
          - $/Mcf
          - $/gal
          - $/bbl
          - cents/MMBtu
          - cents/Dth
          - cents/therm
          - cents/gal
          type: string
          x-spec-enum-id: 48f121847e7f0d8b
          writeOnly: true
          description: If not $ per `unit`.
      required:
      - quantity
      - reference
      additionalProperties: false
    DecidedLine:
      type: object
      properties:
        resource:
          type: string
        granted:
          type: boolean
        claimed_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        granted_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        reason:
          type: string
      required:
      - resource
      - granted
      - claimed_amount
      - granted_amount
      - reason
    Decision:
      type: object
      properties:
        number:
          type: integer
          description: Name it when you respond, so that you never respond to one
            unread.
        decided_at:
          type: string
          format: date-time
        reasons:
          type: string
        correction:
          type: string
          description: 'For an invoice: the data to be corrected.'
        lines:
          type: array
          items:
            $ref: '#/components/schemas/DecidedLine'
      required:
      - number
      - decided_at
      - reasons
      - correction
      - lines
    Difference:
      type: object
      properties:
        what:
          type: string
        reason:
          type: string
        table:
          type: string
          description: The market's table that changed, such as costs. Else empty.
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: Null if the next amount includes it.
      required:
      - what
      - reason
      - table
      - amount
    Dispute:
      type: object
      properties:
        id:
          type: string
          description: 'The QSE, and the day or the invoice: QGEN:2021-02-13.'
        number:
          type: string
          nullable: true
          description: Such as D-000012, once it is filed.
        ercot_number:
          type: string
          description: On a single-QSE site, what a person recorded from ERCOT. Else
            empty.
        qse:
          type: string
        kind:
          enum:
          - operating_loss
          - invoice
          type: string
          x-spec-enum-id: b9f479c3e7ac13d2
        operating_day:
          type: string
          format: date
          nullable: true
        invoice:
          type: string
          nullable: true
        status:
          enum:
          - draft
          - not_started
          - open
          - rejected
          - withdrawn
          - adr
          - closed
          - sealed
          - entered
          type: string
          x-spec-enum-id: 739f2c150827cd5f
          description: As the Protocols name it.
        stage:
          enum:
          - draft
          - not_started
          - in_review
          - exceptions_offered
          - contested
          - upheld
          - granted
          - invoiced
          - denied
          - rejected
          - withdrawn
          - adr
          - closed
          - sealed
          - entered
          type: string
          x-spec-enum-id: 77529e03b6447601
          description: The step within its status.
        respond_by:
          type: string
          format: date
          nullable: true
          description: The QSE's last day to respond to the decision.
        filed_at:
          type: string
          format: date-time
          nullable: true
        claimed_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
        resolution:
          enum:
          - granted
          - granted_with_exceptions
          - denied
          - null
          type: string
          x-spec-enum-id: a2b7c979222d66a0
          nullable: true
        granted_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: Runs recalculate it.
        paid_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: As invoiced to date. Null until it is first invoiced.
        actions:
          type: array
          items:
            enum:
            - accept-exceptions
            - reject-exceptions
            - start-adr
            - withdraw
            type: string
            x-spec-enum-id: f94640c9b15fcbdf
          description: What this token can POST to it now.
        decision:
          allOf:
          - $ref: '#/components/schemas/Decision'
          nullable: true
          description: The current one.
        amounts:
          type: array
          items:
            $ref: '#/components/schemas/LineAmounts'
          description: Each line of a filed claim, and why its amounts differ.
        requests:
          type: array
          items:
            $ref: '#/components/schemas/InformationRequest'
        timeline:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        adr_form_due:
          type: string
          format: date
          nullable: true
          description: The last day for ERCOT's form for ADR to reach its Legal Department.
            Null once ERCOT has recorded it, and when none can be sent.
        adr_lacks:
          type: array
          items:
            type: string
          nullable: true
          description: In words, what your statement for ADR lacks of Protocols 20.4.
            Null if there is none.
      required:
      - id
      - number
      - ercot_number
      - qse
      - kind
      - operating_day
      - invoice
      - status
      - stage
      - respond_by
      - filed_at
      - claimed_amount
      - resolution
      - granted_amount
      - paid_amount
      - actions
      - decision
      - amounts
      - requests
      - timeline
      - adr_form_due
      - adr_lacks
    DisputePage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/DisputeSummary'
      required:
      - removed
      - cursor
      - has_more
      - results
    DisputeSummary:
      type: object
      properties:
        id:
          type: string
          description: 'The QSE, and the day or the invoice: QGEN:2021-02-13.'
        number:
          type: string
          nullable: true
          description: Such as D-000012, once it is filed.
        ercot_number:
          type: string
          description: On a single-QSE site, what a person recorded from ERCOT. Else
            empty.
        qse:
          type: string
        kind:
          enum:
          - operating_loss
          - invoice
          type: string
          x-spec-enum-id: b9f479c3e7ac13d2
        operating_day:
          type: string
          format: date
          nullable: true
        invoice:
          type: string
          nullable: true
        status:
          enum:
          - draft
          - not_started
          - open
          - rejected
          - withdrawn
          - adr
          - closed
          - sealed
          - entered
          type: string
          x-spec-enum-id: 739f2c150827cd5f
          description: As the Protocols name it.
        stage:
          enum:
          - draft
          - not_started
          - in_review
          - exceptions_offered
          - contested
          - upheld
          - granted
          - invoiced
          - denied
          - rejected
          - withdrawn
          - adr
          - closed
          - sealed
          - entered
          type: string
          x-spec-enum-id: 77529e03b6447601
          description: The step within its status.
        respond_by:
          type: string
          format: date
          nullable: true
          description: The QSE's last day to respond to the decision.
        filed_at:
          type: string
          format: date-time
          nullable: true
        claimed_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
        resolution:
          enum:
          - granted
          - granted_with_exceptions
          - denied
          - null
          type: string
          x-spec-enum-id: a2b7c979222d66a0
          nullable: true
        granted_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: Runs recalculate it.
        paid_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: As invoiced to date. Null until it is first invoiced.
      required:
      - id
      - number
      - ercot_number
      - qse
      - kind
      - operating_day
      - invoice
      - status
      - stage
      - respond_by
      - filed_at
      - claimed_amount
      - resolution
      - granted_amount
      - paid_amount
    DocumentLine:
      type: object
      properties:
        kind:
          enum:
          - purchase
          - sale
          - adjustment
          - variable_charge
          - fixed_charge
          - penalty
          - other
          type: string
          x-spec-enum-id: 1b8bf98a76ff7488
        page:
          type: integer
          description: From 1. In a workbook it is the sheet.
        row:
          type: integer
          nullable: true
          description: In a sheet, from 1.
        text:
          type: string
        first_gas_day:
          type: string
          format: date
          nullable: true
        last_gas_day:
          type: string
          format: date
          nullable: true
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Of all its days. A reversal's is below zero.
        unit:
          type: string
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        amount:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        invoice_number:
          type: string
      required:
      - kind
      - page
      - row
      - text
      - first_gas_day
      - last_gas_day
      - quantity
      - unit
      - price
      - amount
      - invoice_number
    Draft:
      type: object
      description: A contact or reasons that are left out stay as they are. At first
        they are the token's owner's.
      properties:
        dispute:
          type: string
          readOnly: true
          description: Its id.
        claims:
          type: array
          items:
            $ref: '#/components/schemas/Claim'
          description: All of its lines.
          maxItems: 2000
        contact_name:
          type: string
          maxLength: 200
        contact_email:
          type: string
          maxLength: 200
        contact_phone:
          type: string
          maxLength: 200
        reasons:
          type: string
          maxLength: 10000
        signing_url:
          type: string
          readOnly: true
          nullable: true
          description: Null unless it awaits a signature.
      required:
      - dispute
      - claims
      - contact_name
      - contact_email
      - contact_phone
      - reasons
      - signing_url
    DraftRequest:
      type: object
      description: A contact or reasons that are left out stay as they are. At first
        they are the token's owner's.
      properties:
        claims:
          type: array
          items:
            $ref: '#/components/schemas/ClaimRequest'
          description: All of its lines.
          maxItems: 2000
        contact_name:
          type: string
          minLength: 1
          maxLength: 200
        contact_email:
          type: string
          minLength: 1
          maxLength: 200
        contact_phone:
          type: string
          maxLength: 200
        reasons:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - claims
      additionalProperties: false
    Error:
      type: object
      description: One fault, and where it is.
      properties:
        detail:
          type: string
        pointer:
          type: string
          description: A JSON Pointer into the body.
        parameter:
          type: string
          description: Of the query.
        file:
          type: string
        row:
          type: integer
        column:
          type: string
        value:
          type: string
        count:
          type: integer
          description: How many similar errors this one represents.
      required:
      - detail
    Estimate:
      type: object
      properties:
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: What ERCOT would pay for the lines that have an amount. Null
            if none has.
        lines_without_amount:
          type: integer
          description: With any, the amount is only a part.
        days:
          type: array
          items:
            $ref: '#/components/schemas/EstimateDay'
      required:
      - amount
      - lines_without_amount
      - days
    EstimateCalculation:
      type: object
      properties:
        payments:
          type: array
          items:
            $ref: '#/components/schemas/PaymentCalculation'
        faults:
          type: array
          items:
            $ref: '#/components/schemas/Error'
          description: What is missing. With any, there are no payments.
      required:
      - payments
      - faults
    EstimateDay:
      type: object
      properties:
        operating_day:
          type: string
          format: date
        rules:
          enum:
          - nprr1086
          - nprr1216
          type: string
          x-spec-enum-id: 751d8c9743683974
        file_by:
          type: string
          format: date
          description: The last day on which an officer can sign for it.
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: What ERCOT would pay for the lines that have an amount. Null
            if none has.
        lines:
          type: array
          items:
            $ref: '#/components/schemas/EstimateLine'
        unclaimed:
          type: array
          items:
            $ref: '#/components/schemas/Unclaimed'
          description: The QSE's other Resources.
      required:
      - operating_day
      - rules
      - file_by
      - amount
      - lines
      - unclaimed
    EstimateLine:
      type: object
      properties:
        resource:
          type: string
        storage:
          type: boolean
          description: It claims a charging cost, where a generator has fuel.
        why:
          type: string
          description: Why the amount is null or zero.
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: What ERCOT would pay. Null, never zero, if data is missing.
        basis:
          enum:
          - market
          - private
          - stated
          type: string
          x-spec-enum-id: aee551be49d906f3
          description: ERCOT's data, your private copy, or your stated amount.
        drafted:
          type: boolean
          description: False for a generator with fuel that a submission would add.
      required:
      - resource
      - storage
      - why
      - amount
      - basis
      - drafted
    Event:
      type: object
      properties:
        at:
          type: string
          format: date-time
        by:
          type: string
          nullable: true
        kind:
          enum:
          - step
          - message
          - note
          type: string
          x-spec-enum-id: 94d3d815acc3cf1a
        title:
          type: string
        text:
          type: string
        files:
          type: array
          items:
            $ref: '#/components/schemas/File'
      required:
      - at
      - by
      - kind
      - title
      - text
      - files
    Evidence:
      type: object
      properties:
        id:
          type: string
          readOnly: true
        name:
          type: string
          readOnly: true
        size:
          type: integer
          readOnly: true
          description: In bytes.
        sha256:
          type: string
          readOnly: true
        uploaded_at:
          type: string
          format: date-time
          readOnly: true
        deals:
          type: array
          items:
            type: string
            maxLength: 64
          description: The ids of the deals that it supports.
          maxItems: 10000
        disputes:
          type: array
          items:
            type: string
            maxLength: 10000
          description: The ids of the disputes that it supports as a whole.
          maxItems: 400
      required:
      - id
      - name
      - size
      - sha256
      - uploaded_at
      - deals
      - disputes
    EvidencePage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Evidence'
      required:
      - removed
      - cursor
      - has_more
      - results
    EvidenceRequest:
      type: object
      properties:
        deals:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
          description: The ids of the deals that it supports.
          maxItems: 10000
        disputes:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 10000
          description: The ids of the disputes that it supports as a whole.
          maxItems: 400
      additionalProperties: false
    File:
      type: object
      properties:
        id:
          type: string
          readOnly: true
        name:
          type: string
          readOnly: true
        size:
          type: integer
          readOnly: true
          description: In bytes.
        sha256:
          type: string
          readOnly: true
        uploaded_at:
          type: string
          format: date-time
          readOnly: true
      required:
      - id
      - name
      - size
      - sha256
      - uploaded_at
    FileProgress:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        state:
          enum:
          - waiting
          - stopped
          - read
          - needs_ocr
          - locked
          - damaged
          - too_large
          - too_slow
          - unsupported
          type: string
          x-spec-enum-id: 698e0f7babe1d805
          description: Matches may change while any file is `waiting`.
        problem:
          type: string
          description: Why it was not read in full. Blank if it was.
        pages:
          type: integer
        adds_up:
          type: boolean
          nullable: true
          description: Its lines come to its total, if it has one.
      required:
      - id
      - name
      - state
      - problem
      - pages
      - adds_up
    FiledDeal:
      type: object
      properties:
        reference:
          type: string
          description: Your own, unique within the QSE. It is kept in capitals.
          maxLength: 64
        kind:
          enum:
          - purchase
          - storage_draw
          - imbalance
          - sell_back
          type: string
          x-spec-enum-id: 94c80130902970ce
          default: purchase
        sells_back:
          type: string
          nullable: true
          description: A sale may name its purchase.
          maxLength: 64
        start:
          type: string
          format: date-time
          description: Of delivery, on a quarter hour.
        end:
          type: string
          format: date-time
          description: Not included.
        only_on:
          type: string
          format: date
          nullable: true
          description: The one Operating Day on which it counts.
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: The whole deal, over its whole window.
        unit:
          enum:
          - MMBtu
          - Dth
          - therm
          - Mcf
          - gal
          - bbl
          type: string
          x-spec-enum-id: c8c8a030ba8bffce
          default: MMBtu
        heat_content:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: MMBtu per unit, for Mcf, gal and bbl.
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: '$ per unit. For an index deal leave it out: it is the average.'
        retention_pct:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: The percent of the fuel that the pipeline keeps.
        variable_charges:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $. Left out, it is the sum of the shares'.
        fixed_charges:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: Likewise. They are recorded, and never counted.
        shares:
          type: array
          items:
            $ref: '#/components/schemas/Share'
          maxItems: 1000
        supplier:
          type: string
          default: ''
          description: Who sold it.
          maxLength: 200
        buyer:
          type: string
          default: ''
          description: Who bought it, if not the QSE.
          maxLength: 200
        invoice_number:
          type: string
          default: ''
          description: The supplier's.
          maxLength: 200
        trade_date:
          type: string
          format: date
          nullable: true
        provisional:
          type: boolean
          default: false
          description: There is only a trade confirmation so far.
        cancelled:
          type: boolean
          default: false
        plant:
          type: string
          nullable: true
          description: Without `shares`, the deal is shared among its units.
          maxLength: 64
        index:
          type: string
          nullable: true
          description: Each Gas Day needs one of your prices for it.
          maxLength: 64
        adder:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $/MMBtu, added to the index. It may be negative.
        index_prices:
          type: array
          items:
            $ref: '#/components/schemas/IndexPrice'
          readOnly: true
          description: Those that the deal rests on.
        daily_quantities:
          type: array
          items:
            $ref: '#/components/schemas/DailyQuantity'
          description: If it flows unevenly. They add up to `quantity`.
          maxItems: 10000
        sold_from:
          type: array
          items:
            type: string
            maxLength: 64
          description: 'Of a sale that names no purchase and no plant: the Resources
            whose purchases it lowers.'
          maxItems: 1000
        sold:
          type: array
          items:
            $ref: '#/components/schemas/Sold'
          readOnly: true
          description: 'Give shares as bought: sales are netted for you.'
        version:
          type: integer
          readOnly: true
          description: It goes up with each change.
        changed_at:
          type: string
          format: date-time
          readOnly: true
        evidence:
          type: array
          items:
            type: string
          readOnly: true
          description: The ids of the files that support it.
      required:
      - reference
      - kind
      - sells_back
      - start
      - end
      - only_on
      - quantity
      - unit
      - heat_content
      - price
      - retention_pct
      - variable_charges
      - fixed_charges
      - shares
      - supplier
      - buyer
      - invoice_number
      - trade_date
      - provisional
      - cancelled
      - plant
      - index
      - adder
      - index_prices
      - daily_quantities
      - sold_from
      - sold
      - version
      - changed_at
      - evidence
    FiledLine:
      type: object
      properties:
        resource:
          type: string
        claimed_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        basis:
          enum:
          - market
          - private
          - stated
          type: string
          x-spec-enum-id: aee551be49d906f3
        afc:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        charging:
          type: array
          items:
            $ref: '#/components/schemas/Charging'
        om_rate:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        heat_rate:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
        note:
          type: string
      required:
      - resource
      - claimed_amount
      - basis
      - afc
      - charging
      - om_rate
      - heat_rate
      - note
    Filing:
      type: object
      properties:
        revision:
          type: integer
        sha256:
          type: string
          description: Of the figures and files that were signed.
        signature:
          allOf:
          - $ref: '#/components/schemas/Signature'
          nullable: true
          description: A dispute of an invoice needs none.
        contact_name:
          type: string
        contact_email:
          type: string
        contact_phone:
          type: string
        reasons:
          type: string
        operating_days:
          type: array
          items:
            type: string
            format: date
        charge_type:
          type: string
        claimed_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        lines:
          type: array
          items:
            $ref: '#/components/schemas/FiledLine'
        deals:
          type: array
          items:
            $ref: '#/components/schemas/FiledDeal'
          description: As they were filed, whatever has changed since.
        evidence:
          type: array
          items:
            $ref: '#/components/schemas/File'
      required:
      - revision
      - sha256
      - signature
      - contact_name
      - contact_email
      - contact_phone
      - reasons
      - operating_days
      - charge_type
      - claimed_amount
      - lines
      - deals
      - evidence
    GasPrice:
      type: object
      properties:
        id:
          type: string
          readOnly: true
        index:
          type: string
          description: It is kept in capitals.
          maxLength: 64
        gas_day:
          type: string
          format: date
          description: On which the gas flows.
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $/MMBtu.
      required:
      - id
      - index
      - gas_day
      - price
    GasPricePage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/GasPrice'
      required:
      - removed
      - cursor
      - has_more
      - results
    GasPriceRequest:
      type: object
      properties:
        index:
          type: string
          minLength: 1
          description: It is kept in capitals.
          maxLength: 64
        gas_day:
          type: string
          format: date
          description: On which the gas flows.
        price:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $/MMBtu.
      required:
      - gas_day
      - index
      - price
      additionalProperties: false
    GasPricesRequest:
      type: object
      properties:
        prices:
          type: array
          items:
            $ref: '#/components/schemas/GasPriceRequest'
          maxItems: 10000
        dry_run:
          type: boolean
          default: false
          description: Say what would change, and save nothing.
      required:
      - prices
      additionalProperties: false
    HoldBack:
      type: object
      properties:
        id:
          type: string
          description: The invoice's number.
        qse:
          type: string
      required:
      - id
      - qse
    HoldBackPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/HoldBack'
      required:
      - removed
      - cursor
      - has_more
      - results
    IndexPrice:
      type: object
      properties:
        gas_day:
          type: string
          format: date
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $/MMBtu, before the adder.
      required:
      - gas_day
      - price
    IndexPriceRequest:
      type: object
      properties:
        gas_day:
          type: string
          format: date
        price:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $/MMBtu, before the adder.
      required:
      - gas_day
      - price
      additionalProperties: false
    InformationRequest:
      type: object
      properties:
        number:
          type: integer
        asked_at:
          type: string
          format: date-time
        question:
          type: string
        answer_by:
          type: string
          format: date
        answer:
          type: string
          nullable: true
        closed_at:
          type: string
          format: date-time
          nullable: true
          description: Null while it awaits an answer.
      required:
      - number
      - asked_at
      - question
      - answer_by
      - answer
      - closed_at
    Invoice:
      type: object
      properties:
        id:
          type: string
          description: Its number, such as MW-000012.
        qse:
          type: string
        qse_name:
          type: string
        duns:
          type: string
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: 'Positive: the QSE pays. Negative: ERCOT pays.'
        outstanding:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: What is still to be paid, with the same sign.
        issued_at:
          type: string
          format: date-time
        due_at:
          type: string
          format: date-time
        payout_day:
          type: string
          format: date
        dispute_by:
          type: string
          format: date
        notice:
          type: string
        terms:
          type: string
        remit_to:
          $ref: '#/components/schemas/Party'
        lines:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceLine'
        causes:
          type: array
          items:
            $ref: '#/components/schemas/InvoiceCause'
          description: Why it corrects earlier invoices. Empty if it does not.
      required:
      - id
      - qse
      - qse_name
      - duns
      - amount
      - outstanding
      - issued_at
      - due_at
      - payout_day
      - dispute_by
      - notice
      - terms
      - remit_to
      - lines
      - causes
    InvoiceCalculation:
      type: object
      properties:
        operating_day:
          type: string
          format: date
        operating_days:
          type: array
          items:
            type: string
            format: date
          description: All that the invoice bills. Ask for each in turn.
        now:
          allOf:
          - $ref: '#/components/schemas/DayCalculation'
          description: As this invoice's run settled the day.
        before:
          allOf:
          - $ref: '#/components/schemas/DayCalculation'
          description: As it was last invoiced. The invoice bills the difference.
      required:
      - operating_day
      - operating_days
      - now
      - before
    InvoiceCause:
      type: object
      properties:
        kind:
          type: string
          description: One of prices, generation, load, cop, positions, granted, decided_again,
            denied, awarded, withdrawn, resources, costs, parameters, periods, market_data,
            recalculated, first_settlement. More may be added.
        operating_days:
          type: array
          items:
            type: string
            format: date
        text:
          type: string
          description: As the invoice words it.
      required:
      - kind
      - operating_days
      - text
    InvoiceDisputeRequest:
      type: object
      properties:
        operating_days:
          type: array
          items:
            type: string
            format: date
          maxItems: 366
        charge_type:
          type: string
          minLength: 1
          maxLength: 64
        amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '1234.50'
          description: The amount that you dispute.
        reasons:
          type: string
          minLength: 1
          maxLength: 10000
        contact_name:
          type: string
          minLength: 1
          maxLength: 200
        contact_email:
          type: string
          minLength: 1
          maxLength: 200
        contact_phone:
          type: string
          minLength: 1
          maxLength: 200
      required:
      - amount
      - charge_type
      - contact_email
      - contact_name
      - contact_phone
      - operating_days
      - reasons
      additionalProperties: false
    InvoiceDisputeWithFilesRequest:
      type: object
      properties:
        operating_days:
          type: array
          items:
            type: string
            format: date
          maxItems: 366
        charge_type:
          type: string
          minLength: 1
          maxLength: 64
        amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '1234.50'
          description: The amount that you dispute.
        reasons:
          type: string
          minLength: 1
          maxLength: 10000
        contact_name:
          type: string
          minLength: 1
          maxLength: 200
        contact_email:
          type: string
          minLength: 1
          maxLength: 200
        contact_phone:
          type: string
          minLength: 1
          maxLength: 200
        files:
          type: array
          items:
            type: string
            format: binary
          maxItems: 10000
      required:
      - amount
      - charge_type
      - contact_email
      - contact_name
      - contact_phone
      - operating_days
      - reasons
      additionalProperties: false
    InvoiceLine:
      type: object
      properties:
        operating_day:
          type: string
          format: date
        charge_type:
          type: string
          description: Such as OPLPAMT, LCAPCSAMT or LALCAPAMT.
        billed_before:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: On all earlier invoices.
        run_total:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: What this invoice's run comes to.
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: The difference, which this invoice bills.
      required:
      - operating_day
      - charge_type
      - billed_before
      - run_total
      - amount
    InvoicePage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Invoice'
      required:
      - removed
      - cursor
      - has_more
      - results
    Journal:
      type: object
      properties:
        postings:
          type: array
          items:
            $ref: '#/components/schemas/Posting'
      required:
      - postings
    LeftOutRow:
      type: object
      properties:
        file:
          type: string
        row:
          type: integer
        why:
          type: string
      required:
      - file
      - row
      - why
    LineAmounts:
      type: object
      properties:
        resource:
          type: string
        claimed_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        granted_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
        paid_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
        latest_amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          nullable: true
          description: What a run would pay today.
        claimed_to_granted:
          type: array
          items:
            $ref: '#/components/schemas/Difference'
        granted_to_paid:
          type: array
          items:
            $ref: '#/components/schemas/Difference'
        to_latest:
          type: array
          items:
            $ref: '#/components/schemas/Difference'
          description: From what is paid or, until the decision is invoiced, from
            what is granted.
      required:
      - resource
      - claimed_amount
      - granted_amount
      - paid_amount
      - latest_amount
      - claimed_to_granted
      - granted_to_paid
      - to_latest
    MarketUpload:
      type: object
      properties:
        id:
          type: string
        table:
          type: string
        file_names:
          type: string
          description: As one text.
        whole_days:
          type: boolean
        state:
          enum:
          - checking
          - refused
          - checked
          - unchanged
          - loading
          - loaded
          - discarded
          - failed
          type: string
          x-spec-enum-id: b925b589b5a67012
        finished:
          type: boolean
          description: No worker has anything to do for it. Poll until this is true.
        started_at:
          type: string
          format: date-time
        loaded_at:
          type: string
          format: date-time
          nullable: true
        changes:
          allOf:
          - $ref: '#/components/schemas/RowChanges'
          nullable: true
          description: Null until it is checked and found valid.
        faults:
          type: array
          items:
            $ref: '#/components/schemas/Error'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Error'
      required:
      - id
      - table
      - file_names
      - whole_days
      - state
      - finished
      - started_at
      - loaded_at
      - changes
      - faults
      - warnings
    MarketUploadPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/MarketUpload'
      required:
      - removed
      - cursor
      - has_more
      - results
    Matches:
      type: object
      properties:
        summary:
          type: string
          description: For people. No filter changes it.
        deals:
          type: array
          items:
            $ref: '#/components/schemas/DealMatch'
          description: The worst first.
        unlisted:
          type: array
          items:
            $ref: '#/components/schemas/Unlisted'
          description: Purchases in the claimed days that no deal accounts for.
        files:
          type: array
          items:
            $ref: '#/components/schemas/FileProgress'
      required:
      - summary
      - deals
      - unlisted
      - files
    MessageRequest:
      type: object
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - text
      additionalProperties: false
    MessageWithFilesRequest:
      type: object
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 10000
        files:
          type: array
          items:
            type: string
            format: binary
          maxItems: 10000
      required:
      - text
      additionalProperties: false
    NewBatchRequest:
      type: object
      properties:
        notice:
          type: string
          minLength: 1
          description: The id of the cash position.
          maxLength: 64
        digest:
          type: string
          minLength: 1
          description: The cash position's, as you read it.
          maxLength: 10000
      required:
      - digest
      - notice
      additionalProperties: false
    NewDraftRequest:
      type: object
      description: A contact or reasons that are left out stay as they are. At first
        they are the token's owner's.
      properties:
        claims:
          type: array
          items:
            $ref: '#/components/schemas/ClaimRequest'
          description: All of its lines.
          maxItems: 2000
        contact_name:
          type: string
          minLength: 1
          maxLength: 200
        contact_email:
          type: string
          minLength: 1
          maxLength: 200
        contact_phone:
          type: string
          maxLength: 200
        reasons:
          type: string
          minLength: 1
          maxLength: 10000
        operating_day:
          type: string
          format: date
      required:
      - claims
      - operating_day
      additionalProperties: false
    NewEvidenceRequest:
      type: object
      properties:
        deals:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
          description: The ids of the deals that it supports.
          maxItems: 10000
        disputes:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 10000
          description: The ids of the disputes that it supports as a whole.
          maxItems: 400
        files:
          type: array
          items:
            type: string
            format: binary
          maxItems: 10000
      required:
      - files
      additionalProperties: false
    NewHoldBackRequest:
      type: object
      properties:
        invoice:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - invoice
      additionalProperties: false
    NewMarketUploadRequest:
      type: object
      properties:
        table:
          enum:
          - prices
          - generation
          - load
          - cop
          - positions
          - fuel_index
          - alerts
          - fuel_index_stand_in
          - qses
          - resources
          - configurations
          - nodes
          - costs
          - periods
          - parameters
          - holidays
          - statement_dates
          - published_margin
          type: string
          x-spec-enum-id: 235bc8bcac1388eb
        files:
          type: array
          items:
            type: string
            format: binary
          description: In any format that the pages take.
          maxItems: 10000
        whole_days:
          type: boolean
          default: false
          description: 'They are all that there is on their days: remove the rest.'
      required:
      - files
      - table
      additionalProperties: false
    NewReceiptRequest:
      type: object
      properties:
        invoice:
          type: string
          minLength: 1
          maxLength: 10000
        amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '1234.50'
          description: Above zero, and no more than is left to pay.
        received_on:
          type: string
          format: date
        reference:
          type: string
          minLength: 1
          description: The bank's. With the invoice, it is how a receipt is known
            again.
          maxLength: 64
        qse:
          type: string
          minLength: 1
          default: ''
          description: If given, it is checked against the invoice.
          maxLength: 64
      required:
      - amount
      - invoice
      - received_on
      - reference
      additionalProperties: false
    NewReceiptsRequest:
      type: object
      properties:
        receipts:
          type: array
          items:
            $ref: '#/components/schemas/NewReceiptRequest'
          maxItems: 5000
        dry_run:
          type: boolean
          default: false
          description: Only check them.
      required:
      - receipts
      additionalProperties: false
    NewRunRequest:
      type: object
      properties:
        operating_days:
          type: array
          items:
            type: string
            format: date
          maxItems: 366
        corrections:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 10000
          description: The ids of granted disputes of invoices whose data is now corrected.
            Issuing closes them.
          maxItems: 1000
      required:
      - operating_days
      additionalProperties: false
    Notice:
      type: object
      properties:
        id:
          type: string
          description: Its number, such as M-A021521-01.
        issued_at:
          type: string
          format: date-time
        notice_type:
          type: string
        short_description:
          type: string
        audience:
          type: string
        days_affected:
          type: string
        long_description:
          type: string
        additional_information:
          type: string
        contact:
          type: string
      required:
      - id
      - issued_at
      - notice_type
      - short_description
      - audience
      - days_affected
      - long_description
      - additional_information
      - contact
    NoticePage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/Notice'
      required:
      - removed
      - cursor
      - has_more
      - results
    ObjectionRequest:
      type: object
      description: From `relief` on, its fields are for `start-adr` alone, and Protocols
        20.4 asks for them all.
      properties:
        decision:
          type: integer
          maximum: 1000000000
          minimum: 1
          description: The number of the decision that you read.
        other_days:
          type: array
          items:
            type: string
            format: date
          description: To accept or reject for too, among those that the same letter
            covers.
          maxItems: 366
        reason:
          type: string
          minLength: 1
          maxLength: 10000
        relief:
          type: string
          minLength: 1
          description: What you want ERCOT to do.
          maxLength: 10000
        amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '1234.50'
          description: The compensation requested.
        provisions:
          type: string
          minLength: 1
          description: The Protocol sections or other law that you say were violated.
          maxLength: 10000
        other_parties:
          type: string
          minLength: 1
          description: All others that the dispute would affect.
          maxLength: 10000
        representative:
          type: string
          minLength: 1
          description: Your senior dispute representative.
          maxLength: 10000
      required:
      - decision
      - reason
      additionalProperties: false
    ObjectionWithFilesRequest:
      type: object
      description: From `relief` on, its fields are for `start-adr` alone, and Protocols
        20.4 asks for them all.
      properties:
        decision:
          type: integer
          maximum: 1000000000
          minimum: 1
          description: The number of the decision that you read.
        other_days:
          type: array
          items:
            type: string
            format: date
          description: To accept or reject for too, among those that the same letter
            covers.
          maxItems: 366
        reason:
          type: string
          minLength: 1
          maxLength: 10000
        relief:
          type: string
          minLength: 1
          description: What you want ERCOT to do.
          maxLength: 10000
        amount:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '1234.50'
          description: The compensation requested.
        provisions:
          type: string
          minLength: 1
          description: The Protocol sections or other law that you say were violated.
          maxLength: 10000
        other_parties:
          type: string
          minLength: 1
          description: All others that the dispute would affect.
          maxLength: 10000
        representative:
          type: string
          minLength: 1
          description: Your senior dispute representative.
          maxLength: 10000
        files:
          type: array
          items:
            type: string
            format: binary
          maxItems: 10000
      required:
      - decision
      - reason
      additionalProperties: false
    OwnDataRequest:
      type: object
      properties:
        prices:
          type: array
          items:
            type: string
            format: binary
          description: Files of the `prices` table, or ERCOT's own.
          maxItems: 10000
        generation:
          type: array
          items:
            type: string
            format: binary
          description: Files of the `generation` table.
          maxItems: 10000
      additionalProperties: false
    OwnRows:
      type: object
      description: How many rows were kept.
      properties:
        prices:
          type: integer
        generation:
          type: integer
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Error'
      required:
      - prices
      - generation
      - warnings
    Party:
      type: object
      description: As it stood when the invoice was issued.
      properties:
        name:
          type: string
        address:
          type: string
        bank:
          type: string
        account_name:
          type: string
        routing_number:
          type: string
        account_number:
          type: string
      required:
      - name
      - address
      - bank
      - account_name
      - routing_number
      - account_number
    PaymentCalculation:
      type: object
      description: One Resource in one interval. Its steps are the columns of workings.csv,
        in lower case.
      properties:
        when:
          $ref: '#/components/schemas/When'
        resource:
          type: string
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: 'OPLPAMT. Negative: ERCOT pays.'
        why_zero:
          type: string
        rules:
          type: string
          nullable: true
          description: Rule set.
        rtspp:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Real-time price, $/MWh.
        lcap:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Offer cap, $/MWh.
        rtmg:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Metered generation, MWh.
        lsl:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Low Sustained Limit, MW.
        hsl:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: High Sustained Limit, MW.
        base_point:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Average Base Point, MW.
        offer_at_cap:
          type: boolean
          nullable: true
          description: Offered at the cap.
        dispatch_instruction:
          type: boolean
          nullable: true
          description: Had a Dispatch Instruction.
        ruc_fuel_granted:
          type: boolean
          nullable: true
          description: Paid under a RUC fuel dispute.
        configuration:
          type: string
          nullable: true
          description: Configuration that ran.
        eligible:
          type: boolean
          nullable: true
          description: Eligible.
        decisions:
          type: string
          nullable: true
          description: Inputs that a reviewer decided.
        amf:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Fuel in this interval, MMBtu.
        wafp:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Average fuel price, $/MMBtu.
        afc:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Charging cost, $/MWh.
        x:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Output level, MW.
        ahr:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Heat rate, MMBtu/MWh.
        ahr_source:
          type: string
          nullable: true
          description: Heat rate taken from.
        f:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Hourly fuel at LSL, in a RUC interval, MMBtu/h.
        rtmg_counted:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Generation that counts, MWh.
        amf_counted:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Fuel that counts, MMBtu.
        vom:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Variable O&M, $/MWh.
        amc:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Marginal cost, $/MWh.
        mep:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Energy that the fuel covers, MWh.
        energy_paid:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Energy paid for, MWh.
        opl:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Operating loss, $.
        adjopl:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: Reviewer's adjustment, $.
      required:
      - when
      - resource
      - amount
      - why_zero
      - rules
      - rtspp
      - lcap
      - rtmg
      - lsl
      - hsl
      - base_point
      - offer_at_cap
      - dispatch_instruction
      - ruc_fuel_granted
      - configuration
      - eligible
      - decisions
      - amf
      - wafp
      - afc
      - x
      - ahr
      - ahr_source
      - f
      - rtmg_counted
      - amf_counted
      - vom
      - amc
      - mep
      - energy_paid
      - opl
      - adjopl
    PayoutBatch:
      type: object
      properties:
        id:
          type: string
          description: Such as B-000012.
        notice:
          type: string
        made_at:
          type: string
          format: date-time
        canceled_at:
          type: string
          format: date-time
          nullable: true
        total:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        sent:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        open:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        payments:
          type: array
          items:
            $ref: '#/components/schemas/BatchPayment'
      required:
      - id
      - notice
      - made_at
      - canceled_at
      - total
      - sent
      - open
      - payments
    PayoutBatchPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/PayoutBatch'
      required:
      - removed
      - cursor
      - has_more
      - results
    PayoutShare:
      type: object
      properties:
        invoice:
          type: string
        qse:
          type: string
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: Positive.
        account_ending:
          type: string
          nullable: true
          description: With none, it waits.
        held_back:
          type: boolean
        account_is_changing:
          type: boolean
          description: Other bank details are waiting for approval.
      required:
      - invoice
      - qse
      - amount
      - account_ending
      - held_back
      - account_is_changing
    PlantDay:
      type: object
      description: Net of sales and retention, and with variable charges.
      properties:
        plant:
          type: string
          description: Or the Resource, for fuel that was bought for one.
        gas_day:
          type: string
          format: date
        mmbtu:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        average_price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $ per MMBtu.
      required:
      - plant
      - gas_day
      - mmbtu
      - amount
      - average_price
    PlantUnit:
      type: object
      description: A Resource that a plant feeds.
      properties:
        id:
          type: string
          readOnly: true
        plant:
          type: string
          description: A name or a meter number. It is kept in capitals.
          maxLength: 64
        resource:
          type: string
          maxLength: 64
        share_pct:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          nullable: true
          description: 'Null on all of a plant''s: by metered burn.'
      required:
      - id
      - plant
      - resource
      - share_pct
    PlantUnitPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/PlantUnit'
      required:
      - removed
      - cursor
      - has_more
      - results
    PlantUnitRequest:
      type: object
      description: A Resource that a plant feeds.
      properties:
        plant:
          type: string
          minLength: 1
          description: A name or a meter number. It is kept in capitals.
          maxLength: 64
        resource:
          type: string
          minLength: 1
          maxLength: 64
        share_pct:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
            nullable: true
          - type: number
          example: '12.5'
          nullable: true
          description: 'Null on all of a plant''s: by metered burn.'
      required:
      - plant
      - resource
      additionalProperties: false
    PlantsRequest:
      type: object
      properties:
        units:
          type: array
          items:
            $ref: '#/components/schemas/PlantUnitRequest'
          description: Those of one plant replace all that it had.
          maxItems: 10000
        remove:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
          description: Plants to forget. Their saved deals keep their shares.
          maxItems: 10000
        share_again:
          type: boolean
          default: false
          description: Share these plants' saved deals again, as they now say.
      additionalProperties: false
    Posting:
      type: object
      properties:
        day:
          type: string
          format: date
        entry:
          type: string
          description: The number of an invoice or of a cash entry. Its postings add
            up to zero.
        account_code:
          type: string
          description: The operator's own.
        account:
          type: string
        debit:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        credit:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
        qse:
          type: string
        invoice:
          type: string
        description:
          type: string
      required:
      - day
      - entry
      - account_code
      - account
      - debit
      - credit
      - qse
      - invoice
      - description
    PricesSaved:
      type: object
      properties:
        deals:
          type: array
          items:
            type: string
          description: The references of those that get a new version.
        disputes:
          type: array
          items:
            type: string
          description: The ids of the filed ones that then need signing again.
        added:
          type: integer
        changed:
          type: integer
      required:
      - deals
      - disputes
      - added
      - changed
    Problem:
      type: object
      description: RFC 9457 problem details.
      properties:
        type:
          type: string
          description: Such as `urn:makewhole:problem:invalid`. Act on this.
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
          description: For a person. Its wording may change.
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Error'
      required:
      - type
      - title
      - status
      - detail
      - errors
    Reading:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        state:
          enum:
          - waiting
          - stopped
          - read
          - needs_ocr
          - locked
          - damaged
          - too_large
          - too_slow
          - unsupported
          type: string
          x-spec-enum-id: 698e0f7babe1d805
          description: Matches may change while any file is `waiting`.
        problem:
          type: string
          description: Why it was not read in full. Blank if it was.
        pages:
          type: integer
        adds_up:
          type: boolean
          nullable: true
          description: Its lines come to its total, if it has one.
        lines:
          type: array
          items:
            $ref: '#/components/schemas/DocumentLine'
      required:
      - id
      - name
      - state
      - problem
      - pages
      - adds_up
      - lines
    ReasonRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - reason
      additionalProperties: false
    Reconciliation:
      type: object
      properties:
        rows:
          type: integer
          description: Those neither read nor left out wait on an error.
        rows_read:
          type: integer
        left_out:
          type: array
          items:
            $ref: '#/components/schemas/LeftOutRow'
        fuel:
          type: array
          items:
            $ref: '#/components/schemas/PlantDay'
        proofs:
          type: array
          items:
            type: string
          description: What agrees with the book's own amounts and totals.
      required:
      - rows
      - rows_read
      - left_out
      - fuel
      - proofs
    Redrafted:
      type: object
      properties:
        deals:
          type: array
          items:
            type: string
          description: The references of those that get a new version.
        disputes:
          type: array
          items:
            type: string
          description: The ids of the filed ones that then need signing again.
      required:
      - deals
      - disputes
    RowChanges:
      type: object
      description: What loading it does, in rows.
      properties:
        added:
          type: integer
        changed:
          type: integer
        removed:
          type: integer
        unchanged:
          type: integer
        operating_days:
          type: array
          items:
            type: string
            format: date
      required:
      - added
      - changed
      - removed
      - unchanged
      - operating_days
    Run:
      type: object
      properties:
        id:
          type: string
        state:
          enum:
          - computing
          - ready
          - approved
          - issued
          - unchanged
          - set_aside
          type: string
          x-spec-enum-id: 5e0601aa3d64ce3c
        operating_days:
          type: array
          items:
            type: string
            format: date
        version:
          type: string
          description: Of Makewhole.
        prepared_by:
          type: string
        prepared_at:
          type: string
          format: date-time
        approved_by:
          type: string
          nullable: true
        approved_at:
          type: string
          format: date-time
          nullable: true
        issued_at:
          type: string
          format: date-time
          nullable: true
        why_set_aside:
          type: string
        finished:
          type: boolean
          description: It has been computed, or has stopped. Poll until this is true.
        faults:
          type: array
          items:
            $ref: '#/components/schemas/Error'
          description: Why it stopped.
        corrections:
          type: array
          items:
            type: string
          description: As it was started with.
        why_stale:
          type: array
          items:
            type: string
          description: With any, it must be run again.
        totals:
          type: array
          items:
            $ref: '#/components/schemas/RunTotal'
          nullable: true
          description: Null until every day is computed.
      required:
      - id
      - state
      - operating_days
      - version
      - prepared_by
      - prepared_at
      - approved_by
      - approved_at
      - issued_at
      - why_set_aside
      - finished
      - faults
      - corrections
      - why_stale
      - totals
    RunPage:
      type: object
      properties:
        removed:
          type: array
          items:
            type: string
          description: The ids of items that have gone, or left the filters.
        cursor:
          type: string
          description: Send it with the same filters for whatever comes next.
        has_more:
          type: boolean
          description: False once you are up to date.
        results:
          type: array
          items:
            $ref: '#/components/schemas/RunSummary'
      required:
      - removed
      - cursor
      - has_more
      - results
    RunSummary:
      type: object
      properties:
        id:
          type: string
        state:
          enum:
          - computing
          - ready
          - approved
          - issued
          - unchanged
          - set_aside
          type: string
          x-spec-enum-id: 5e0601aa3d64ce3c
        operating_days:
          type: array
          items:
            type: string
            format: date
        version:
          type: string
          description: Of Makewhole.
        prepared_by:
          type: string
        prepared_at:
          type: string
          format: date-time
        approved_by:
          type: string
          nullable: true
        approved_at:
          type: string
          format: date-time
          nullable: true
        issued_at:
          type: string
          format: date-time
          nullable: true
        why_set_aside:
          type: string
      required:
      - id
      - state
      - operating_days
      - version
      - prepared_by
      - prepared_at
      - approved_by
      - approved_at
      - issued_at
      - why_set_aside
    RunTotal:
      type: object
      properties:
        qse:
          type: string
        charge_type:
          type: string
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: 'For all the run''s days, whatever was billed before. Negative:
            ERCOT pays.'
      required:
      - qse
      - charge_type
      - amount
    SentPaymentRequest:
      type: object
      properties:
        end_to_end_id:
          type: string
          minLength: 1
          maxLength: 64
        day:
          type: string
          format: date
        reference:
          type: string
          minLength: 1
          description: The bank's.
          maxLength: 64
      required:
      - day
      - end_to_end_id
      - reference
      additionalProperties: false
    SettingAsideRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - reason
      additionalProperties: false
    Share:
      type: object
      description: What one Resource took of a deal.
      properties:
        resource:
          type: string
          maxLength: 64
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: Over the deal's whole window.
        variable_charges:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $. Left out, it is this share's part of the deal's, by quantity.
        fixed_charges:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: $. Left out, it is this share's part of the deal's, by quantity.
        spread:
          enum:
          - even
          - output
          type: string
          x-spec-enum-id: c0b3f69720cd4576
          description: Left out, it is the Resource's usual.
      required:
      - resource
      - quantity
      - variable_charges
      - fixed_charges
      - spread
    ShareRequest:
      type: object
      description: What one Resource took of a deal.
      properties:
        resource:
          type: string
          minLength: 1
          maxLength: 64
        quantity:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: Over the deal's whole window.
        variable_charges:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $. Left out, it is this share's part of the deal's, by quantity.
        fixed_charges:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: $. Left out, it is this share's part of the deal's, by quantity.
        spread:
          enum:
          - even
          - output
          type: string
          x-spec-enum-id: c0b3f69720cd4576
          description: Left out, it is the Resource's usual.
      required:
      - quantity
      - resource
      additionalProperties: false
    Signature:
      type: object
      properties:
        receipt:
          type: string
        signed_at:
          type: string
          format: date-time
        signer_name:
          type: string
        signer_title:
          type: string
        statement:
          type: string
      required:
      - receipt
      - signed_at
      - signer_name
      - signer_title
      - statement
    Sold:
      type: object
      description: What sales take from one Resource's share on one Gas Day.
      properties:
        gas_day:
          type: string
          format: date
        resource:
          type: string
          maxLength: 64
        quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: In the purchase's unit.
      required:
      - gas_day
      - resource
      - quantity
    SoldRequest:
      type: object
      description: What sales take from one Resource's share on one Gas Day.
      properties:
        gas_day:
          type: string
          format: date
        resource:
          type: string
          minLength: 1
          maxLength: 64
        quantity:
          oneOf:
          - type: string
            pattern: ^-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?$
          - type: number
          example: '12.5'
          description: In the purchase's unit.
      required:
      - gas_day
      - quantity
      - resource
      additionalProperties: false
    Submission:
      type: object
      properties:
        id:
          type: string
          format: uuid
        dry_run:
          type: boolean
        state:
          enum:
          - pending
          - checked
          - saved
          - refused
          - failed
          type: string
          x-spec-enum-id: 1e86a852752d0601
          description: '`checked` is a dry run with no errors. `refused` has errors,
            and saved nothing.'
        finished:
          type: boolean
          description: Poll until this is true.
        faults:
          type: array
          items:
            $ref: '#/components/schemas/Error'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Error'
        changes:
          allOf:
          - $ref: '#/components/schemas/Submitted'
          nullable: true
        reconciliation:
          allOf:
          - $ref: '#/components/schemas/Reconciliation'
          nullable: true
          description: Of the files' deals. Null without any.
        estimate:
          allOf:
          - $ref: '#/components/schemas/Estimate'
          nullable: true
          description: A dry run's leaves out the items that have errors.
        to_sign:
          type: array
          items:
            type: string
          description: The ids of the disputes that await a signature.
        signing_url:
          type: string
          nullable: true
          description: Where an officer signs them all, which files them.
      required:
      - id
      - dry_run
      - state
      - finished
      - faults
      - warnings
      - changes
      - reconciliation
      - estimate
      - to_sign
      - signing_url
    SubmissionFilesRequest:
      type: object
      properties:
        dry_run:
          type: boolean
          default: false
          description: Check it and estimate it, and save nothing.
        only_listed:
          type: boolean
          default: false
          description: Draft only the claims given, and not every generator that has
            fuel.
        only_possible_losses:
          type: boolean
          default: false
          description: Add no line on a day when the fuel and ERCOT's data rule a
            loss out.
        files:
          type: array
          items:
            type: string
            format: binary
          description: 'Whatever the upload page takes: books of deals, index prices,
            plants, costs.'
          maxItems: 10000
        evidence:
          type: array
          items:
            type: string
            format: binary
          description: Each supports the deals whose reference or invoice number is
            in its name.
          maxItems: 10000
        own_only:
          type: boolean
          default: false
          description: Skip the rows of Resources that are not yours, with a warning.
      required:
      - files
      additionalProperties: false
    SubmissionJsonRequest:
      type: object
      properties:
        dry_run:
          type: boolean
          default: false
          description: Check it and estimate it, and save nothing.
        only_listed:
          type: boolean
          default: false
          description: Draft only the claims given, and not every generator that has
            fuel.
        only_possible_losses:
          type: boolean
          default: false
          description: Add no line on a day when the fuel and ERCOT's data rule a
            loss out.
        deals:
          type: array
          items:
            $ref: '#/components/schemas/DealRequest'
          description: Each adds or replaces one, by reference.
          maxItems: 50000
        claims:
          type: array
          items:
            $ref: '#/components/schemas/DatedClaimRequest'
          maxItems: 50000
      additionalProperties: false
    Submitted:
      type: object
      description: Of the deals and claims that were sent.
      properties:
        deals:
          $ref: '#/components/schemas/Counts'
        claims:
          $ref: '#/components/schemas/Counts'
      required:
      - deals
      - claims
    Token:
      type: object
      properties:
        name:
          type: string
        owner:
          type: string
        qse:
          type: string
          nullable: true
          description: Null for one of ERCOT's.
        scopes:
          type: array
          items:
            enum:
            - claims:read
            - claims:write
            - disputes:respond
            - invoices:read
            - payments:read
            - payments:write
            - market:write
            - runs:read
            - runs:write
            type: string
            x-spec-enum-id: 96c6d3c425d10ce0
          description: Those that its owner's roles allow.
        expires_at:
          type: string
          format: date-time
      required:
      - name
      - owner
      - qse
      - scopes
      - expires_at
    Unclaimed:
      type: object
      properties:
        resource:
          type: string
        storage:
          type: boolean
          description: It claims a charging cost, where a generator has fuel.
        why:
          type: string
      required:
      - resource
      - storage
      - why
    Unlisted:
      type: object
      properties:
        first_gas_day:
          type: string
          format: date
        last_gas_day:
          type: string
          format: date
        daily_quantity:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
          description: In the unit of its lines.
        price:
          type: string
          pattern: ^-?[0-9]+(\.[0-9]+)?$
          example: '12.5'
        lines:
          type: array
          items:
            $ref: '#/components/schemas/Citation'
      required:
      - first_gas_day
      - last_gas_day
      - daily_quantity
      - price
      - lines
    When:
      type: object
      description: One Settlement Interval.
      properties:
        start:
          type: string
          format: date-time
        hour_ending:
          type: integer
        interval:
          type: integer
          description: The quarter of the hour, 1 to 4.
        repeated_hour:
          type: boolean
      required:
      - start
      - hour_ending
      - interval
      - repeated_hour
    WithdrawalRequest:
      type: object
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - reason
      additionalProperties: false
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Make one on the page “API tokens”.
