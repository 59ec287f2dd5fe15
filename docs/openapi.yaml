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
        name: dated_from
        schema:
          type: string
          format: date
      - in: query
        name: dated_until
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
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/uploads:
    get:
      operationId: listUploads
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
          x-spec-enum-id: 47b48501163777e3
          minLength: 1
      tags:
      - uploads
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UploadPage'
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
      operationId: startUpload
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
      - uploads
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NewUploadRequest'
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
                $ref: '#/components/schemas/Upload'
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
  /api/v1/uploads/{id}:
    get:
      operationId: getUpload
      description: Needs the scope `market:write`.
      summary: Read an upload, and what its check found
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - uploads
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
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
  /api/v1/uploads/{id}/confirm:
    post:
      operationId: confirmUpload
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
      - uploads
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
                $ref: '#/components/schemas/Upload'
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
  /api/v1/uploads/{id}/discard:
    post:
      operationId: discardUpload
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
      - uploads
      security:
      - token: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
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
        '422':
          $ref: '#/components/responses/invalid'
        '429':
          $ref: '#/components/responses/rate-limited'
  /api/v1/runs/{id}/set-aside:
    post:
      operationId: setRunAside
      description: Needs the scope `runs:write`.
      summary: Set aside a run that failed, is stale or is not wanted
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
      description: Something in the request needs mending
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
      description: That cannot be done as things stand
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
    Changes:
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
        days:
          type: array
          items:
            type: string
            format: date
      required:
      - added
      - changed
      - days
      - removed
      - unchanged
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
          description: How many like faults this one stands for.
      required:
      - detail
    Invoice:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
      required:
      - amount
      - dispute_by
      - due_at
      - duns
      - id
      - issued_at
      - lines
      - notice
      - outstanding
      - payout_day
      - qse
      - qse_name
      - remit_to
      - terms
    InvoiceLine:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
        now:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: What the latest run comes to.
        amount:
          type: string
          pattern: ^-?[0-9]+\.[0-9]{2}$
          example: '1234.50'
          description: The difference, which this invoice bills.
      required:
      - amount
      - billed_before
      - charge_type
      - now
      - operating_day
    InvoicePage:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
      - cursor
      - has_more
      - removed
      - results
    NewRunRequest:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
      properties:
        days:
          type: array
          items:
            type: string
            format: date
          description: Operating Days.
          maxItems: 366
      required:
      - days
      additionalProperties: false
    NewUploadRequest:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
          x-spec-enum-id: 47b48501163777e3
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
    Notice:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
      properties:
        id:
          type: string
          description: Its number, such as M-A021521-01.
        dated:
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
      - additional_information
      - audience
      - contact
      - dated
      - days_affected
      - id
      - long_description
      - notice_type
      - short_description
    NoticePage:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
      - cursor
      - has_more
      - removed
      - results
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
      - account_name
      - account_number
      - address
      - bank
      - name
      - routing_number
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
      - detail
      - errors
      - status
      - title
      - type
    Run:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
        days:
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
      - approved_at
      - approved_by
      - days
      - faults
      - finished
      - id
      - issued_at
      - prepared_at
      - prepared_by
      - state
      - totals
      - version
      - why_set_aside
      - why_stale
    RunPage:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
      - cursor
      - has_more
      - removed
      - results
    RunSummary:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
        days:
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
      - approved_at
      - approved_by
      - days
      - id
      - issued_at
      - prepared_at
      - prepared_by
      - state
      - version
      - why_set_aside
    RunTotal:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
      - amount
      - charge_type
      - qse
    SettingAsideRequest:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - reason
      additionalProperties: false
    Token:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
            - market:write
            - runs:read
            - runs:write
            type: string
            x-spec-enum-id: 336d7d236da87b29
          description: Those that its owner's roles allow.
        expires_at:
          type: string
          format: date-time
      required:
      - expires_at
      - name
      - owner
      - qse
      - scopes
    Upload:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
      properties:
        id:
          type: string
        table:
          type: string
        files:
          type: string
          description: Their names.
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
          - $ref: '#/components/schemas/Changes'
          nullable: true
          description: Null until it is checked and found sound.
        faults:
          type: array
          items:
            $ref: '#/components/schemas/Error'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Error'
      required:
      - changes
      - faults
      - files
      - finished
      - id
      - loaded_at
      - started_at
      - state
      - table
      - warnings
      - whole_days
    UploadPage:
      type: object
      description: Refuses a field that it does not know, since a misspelt charge
        would otherwise be lost in silence.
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
            $ref: '#/components/schemas/Upload'
      required:
      - cursor
      - has_more
      - removed
      - results
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Make one on the page “API tokens”.
